export type LogLevel = "warning" | "error";

const MOST_KEPT = 1000;

/** Problems that do not stop the game. Each distinct message is reported once. */
export class Log {
  private readonly kept: Record<LogLevel, string[]> = { warning: [], error: [] };
  readonly warnings = this.kept.warning;
  readonly errors = this.kept.error;

  /** Receives each new message. Replace it to send messages elsewhere than the console. */
  report: (level: LogLevel, message: string, cause?: unknown) => void = (level, message) => {
    if (level === "error") console.error(message);
    else console.warn(message);
  };

  warn(message: string): void {
    this.add("warning", message);
  }

  error(message: string, cause?: unknown): void {
    this.add("error", message, cause);
  }

  private add(level: LogLevel, message: string, cause?: unknown): void {
    const kept = this.kept[level];
    if (kept.includes(message)) return;
    if (kept.push(message) > MOST_KEPT) kept.shift();
    this.report(level, message, cause);
  }
}
