import { mat4, type Vec3 } from "minamo";
import { builtInName, decomposeMatrix } from "minamo/editing";
import type { Editor } from "../editor-state.ts";
import { droppedFiles } from "../files/transfer.ts";
import { Gizmo } from "../viewport/gizmo.tsx";
import type { Movement } from "../viewport/gizmo-drag.ts";
import { outlinesOf } from "../viewport/outlines.ts";
import { toVec3 } from "../viewport/view-camera.ts";
import { Viewport } from "../viewport/viewport.tsx";
import { Contained } from "../widgets/contained.tsx";
import { FILE_TYPE } from "../widgets/drag.ts";
import { topmost } from "./document.ts";
import { moved, placementOf } from "./placement.ts";
import type { SceneStage } from "./scene-stage.ts";

const MOST_OUTLINES = 12;
const BULB = "M-3,0a3,3 0 1 0 6,0a3,3 0 1 0 -6,0M0,-5v-3M0,5v3M-5,0h-3M5,0h3";
const CAMERA = "M-8,-5h11v10h-11ZM3,0l6,-4v8Z";

interface Props {
  readonly editor: Editor;
  readonly shown: SceneStage;
}

function SceneOverlay({ editor, shown }: Props) {
  const { session, stage } = shown;
  const { mirror } = session;
  const { sight } = stage.view;
  const selection = session.revision.value ? session.selection.value : [];
  const active = placementOf(mirror, selection.at(-1) ?? "");
  const lines = selection.slice(-MOST_OUTLINES).flatMap((path) => {
    const placement = placementOf(mirror, path);
    return placement ? outlinesOf(mirror.componentsOf(path), placement.worldFromLocal) : [];
  });

  const grab = (pivot: Vec3) => {
    const { scene } = session;
    const starts = new Map(
      topmost(scene, selection).map((path) => [path, placementOf(mirror, path)]),
    );
    const paths = [...starts.keys()].filter((path) => starts.get(path));
    const gesture = {};
    return (movement: Movement): void => {
      const fieldsOf = (path: string) => moved(starts.get(path) as never, pivot, movement);
      session.setFields(paths, builtInName("Transform"), fieldsOf, { scene, gesture });
    };
  };

  const tool = editor.tool.value;
  const origin = active && toVec3(mat4.getTranslation(active.worldFromLocal));
  return (
    <>
      {editor.showsMarkers.value &&
        shown
          .nearMarkers()
          .map(({ position, isCamera }) => (
            <path
              class="marker"
              d={isCamera ? CAMERA : BULB}
              transform={`translate(${sight.project(position)})`}
            />
          ))}
      <path class="outline" d={sight.pathOf(lines)} />
      {active && origin && (
        <Gizmo
          sight={sight}
          tool={tool}
          origin={origin}
          rotation={
            editor.isLocal.value || tool === "scale"
              ? decomposeMatrix(active.worldFromLocal).rotation
              : [0, 0, 0, 1]
          }
          snaps={editor.snaps.value}
          grab={() => grab(origin)}
        />
      )}
    </>
  );
}

export function SceneView({ editor, shown }: Props) {
  const { session, stage } = shown;

  const onPick = (place: number[], event: PointerEvent): void => {
    const path = shown.pathAt(place, editor.showsMarkers.value);
    if (!event.shiftKey && !event.ctrlKey && !event.metaKey) session.select(path ? [path] : []);
    else if (path) session.toggle(path);
  };

  const onDrop = async (place: number[], data: DataTransfer): Promise<void> => {
    const [known, point] = [data.getData(FILE_TYPE), shown.pointAt(place)];
    if (known) return session.place(known, point);
    const paths = await editor.import(await droppedFiles(data));
    const placeable = editor.project.pathsOf("model", "sky");
    for (const path of paths.filter((each) => placeable.includes(each))) session.place(path, point);
  };

  return (
    <Viewport
      stage={stage}
      onPick={onPick}
      onDrop={(place, data) => editor.notices.attempt(() => onDrop(place, data))}
    >
      <Contained editor={editor} name="handles">
        <SceneOverlay editor={editor} shown={shown} />
      </Contained>
    </Viewport>
  );
}
