import { useEffect, useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { messageOf } from "../notices.ts";
import { Button, Choice, Row } from "../widgets/controls.tsx";
import { NumberInput } from "../widgets/inputs.tsx";

const TOOLS = [
  ["flatten", "Flatten the shading"],
  ["match", "Match colours"],
  ["derive", "Derive slopes"],
] as const;
const SUFFIXES: Record<string, string> = { flatten: "flat", match: "matched", derive: "slopes" };

export type TextureJob = Record<string, string | number | undefined>;

/** Runs the job on the server whenever it changes. */
function useResult(
  { project }: Editor,
  job: TextureJob,
): { png?: Blob; address?: string; fault?: string } {
  const [result, setResult] = useState({});
  useEffect(() => {
    setResult({});
    if (!job.image || (job.tool === "match" && !job.template)) return undefined;
    let [address, isCurrent] = ["", true];
    const run = async (): Promise<void> => {
      const outcome = await project.processTexture(job).then(
        (png) => ({ png }),
        (error) => ({ fault: messageOf(error) }),
      );
      if (!isCurrent) return;
      if ("png" in outcome) address = URL.createObjectURL(outcome.png);
      setResult({ ...outcome, address });
    };
    // A number that is being dragged settles first.
    const timer = setTimeout(run, 150);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
      URL.revokeObjectURL(address);
    };
  }, [job]);
  return result;
}

export function Textures({ editor }: { editor: Editor }) {
  const { project, notices } = editor;
  const job = editor.textureJob.value;
  const setJob = (next: TextureJob): void => {
    editor.textureJob.value = next;
  };
  const { png, address, fault } = useResult(editor, job);
  const image = String(job.image ?? "");
  const set = (key: string, value: TextureJob[string]): void => setJob({ ...job, [key]: value });

  const picker = (name: string, key: string, none: string) => (
    <Row name={name}>
      <Choice
        label={`Texture ${name}`}
        value={String(job[key] ?? "")}
        options={[["", none], ...project.pathsOf("image")]}
        onChange={(path) => set(key, path || undefined)}
      />
    </Row>
  );
  const amount = (key: string, usual: number) => (
    <Row name={key}>
      <NumberInput
        label={`Texture ${key}`}
        value={Number(job[key] ?? usual)}
        min={0}
        max={1000}
        onChange={(value) => set(key, value)}
      />
    </Row>
  );
  const setMode = (mode: string): void =>
    setJob({
      ...job,
      degree: mode === "blur" ? undefined : Number(mode),
      blur: mode === "blur" ? 32 : undefined,
    });
  const save = async (): Promise<void> => {
    const path = project.freePath(image.replace(/\.[^.]*$/, `-${SUFFIXES[String(job.tool)]}.png`));
    await project.write(path, png as Blob);
    await project.refresh();
    notices.tell(`Wrote ${path}`);
  };

  return (
    <div class="textures">
      <div>
        <Row name="tool">
          <Choice
            label="Texture tool"
            value={String(job.tool)}
            options={TOOLS}
            onChange={(tool) => setJob({ tool, image, mask: job.mask, degree: 2 })}
          />
          <Button disabled={!png} onClick={() => notices.attempt(save)}>
            Save copy
          </Button>
        </Row>
        {picker("image", "image", "Choose one…")}
        {job.tool !== "derive" && picker("mask", "mask", "Its alpha")}
        {job.tool === "match" && picker("template", "template", "Choose one…")}
        {job.tool === "match" && picker("its mask", "templateMask", "Its alpha")}
        {job.tool === "flatten" && (
          <Row name="subtract">
            <Choice
              label="Texture mode"
              value={String(job.degree ?? "blur")}
              onChange={setMode}
              options={[
                ...["1", "2", "3", "4"].map(
                  (degree) => [degree, `A polynomial of degree ${degree}`] as const,
                ),
                ["blur", "A blurred copy"],
              ]}
            />
          </Row>
        )}
        {(job.tool === "match" || job.degree === undefined) && amount("blur", 0)}
        {job.tool === "derive" && amount("scale", 1)}
      </div>
      <figure>
        {image && <img alt="Before" src={project.addressOf(image)} />}
        <figcaption>Before</figcaption>
      </figure>
      <figure>
        {address && <img alt="After" src={address} />}
        {fault && (
          <p class="fault" role="alert">
            {fault}
          </p>
        )}
        <figcaption>After: a preview, until you save a copy</figcaption>
      </figure>
    </div>
  );
}
