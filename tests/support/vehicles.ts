import { Parent, Transform } from "minamo";
import { Collider, RigidBody, Vehicle, Wheel } from "minamo/physics";

/** Its origin is on the ground. The wheels are front left, front right, rear left and rear right. */
export function addCar(world, { place = {}, body = {}, vehicle = {}, wheel = {} } = {}) {
  const car = world.spawn(
    Transform(place),
    RigidBody({ mass: 1200, ...body }),
    Collider({ size: [1.8, 0.7, 4], offset: [0, 0.65, 0] }),
    Vehicle(vehicle),
  );
  const wheels = [1.3, -1.3].flatMap((z) =>
    [0.8, -0.8].map((x) =>
      world.spawn(
        Transform({ position: [x, 0.35, z] }),
        Parent({ entity: car }),
        Wheel({ radius: 0.35, steers: z > 0, ...wheel }),
      ),
    ),
  );
  return { car, wheels };
}
