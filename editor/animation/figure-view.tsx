import type { ModelAsset, Quat, Vec3 } from "minamo";
import type { Editor } from "../editor-state.ts";
import { Gizmo } from "../viewport/gizmo.tsx";
import { toVec3 } from "../viewport/view-camera.ts";
import { Viewport } from "../viewport/viewport.tsx";
import { boneLines } from "./body-rows.ts";
import type { ModelSession } from "./model-session.ts";

const JOINT_REACH = 12;

interface Props {
  readonly editor: Editor;
  readonly session: ModelSession;
}

function jointsOf({ pose, model }: ModelSession): Vec3[] {
  return model.skeleton.names.map((_, row) => toVec3(pose.value.position(row)));
}

function Bones({ editor, session }: Props) {
  const { sight } = session.stage.view;
  const [mode, row] = [session.mode.value, session.joint.value];
  if (mode === "Graph") return null;
  const joints = jointsOf(session);
  const bones = (points: Vec3[], model: ModelAsset): string =>
    sight.pathOf(boneLines(points, model));
  const dots = (points: Vec3[]): string => sight.pathOf(points.map((point) => [point, point]));
  const source = mode === "Retarget" ? session.retargeting.source.value : undefined;
  const isTurning = editor.tool.value !== "move";
  return (
    <>
      <path class="bones target" d={bones(joints, session.model)} />
      <path class="joints target" d={dots(joints)} />
      {source && (
        <path
          class="bones source"
          d={bones(session.retargeting.sourceJoints(session.time.value), source.model)}
        />
      )}
      {row !== undefined && <path class="joints chosen" d={dots([joints[row]])} />}
      {row !== undefined && mode === "Pose" && (
        <Gizmo
          sight={sight}
          tool={isTurning ? "rotate" : "move"}
          origin={joints[row]}
          rotation={
            editor.isLocal.value ? ([...session.pose.value.rotation(row)] as Quat) : [0, 0, 0, 1]
          }
          snaps={editor.snaps.value}
          grab={() => session.grab()}
        />
      )}
    </>
  );
}

export function FigureView({ editor, session }: Props) {
  const onPick = ([x, y]: number[]): void => {
    const gaps = jointsOf(session).map((joint) => {
      const [jointX, jointY] = session.stage.view.sight.project(joint);
      return Math.hypot(jointX - x, jointY - y);
    });
    const least = Math.min(...gaps);
    session.joint.value = least < JOINT_REACH ? gaps.lastIndexOf(least) : undefined;
  };
  return (
    <Viewport stage={session.stage} onPick={onPick}>
      <Bones editor={editor} session={session} />
    </Viewport>
  );
}
