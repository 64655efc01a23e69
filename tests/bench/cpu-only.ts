/**
 * For a workload that times the CPU alone. Every command is still recorded, but none is run, which
 * would take a software adapter seconds, until `show` draws one frame for the picture.
 */
export function cpuOnly(device, frame) {
  const submit = device.queue.submit;
  device.queue.submit = () => {};
  return {
    frame: () => void frame(),
    between: () => device.queue.onSubmittedWorkDone(),
    async show() {
      device.queue.submit = submit;
      for (let count = 0; count < 2; count++) {
        await new Promise(requestAnimationFrame);
        frame();
        await device.queue.onSubmittedWorkDone();
      }
    },
  };
}
