export type LogLevel = "warning" | "error";

const MOST_KEPT = 1000;

/** Problems that do not stop the game. Each distinct message is reported once. */
export class Log {
  readonly warnings: string[] = [];
  readonly errors: string[] = [];

  /** Receives each new message. Replace it to send messages elsewhere than the console. */
  report: (level: LogLevel, message: string, cause?: unknown) => void = (level, message) => {
    if (level === "error") console.error(message);
    else console.warn(message);
  };

  warn(message: string): void {
    this.add("warning", this.warnings, message);
  }

  error(message: string, cause?: unknown): void {
    this.add("error", this.errors, message, cause);
  }

  private add(level: LogLevel, kept: string[], message: string, cause?: unknown): void {
    if (kept.includes(message)) return;
    if (kept.push(message) > MOST_KEPT) kept.shift();
    this.report(level, message, cause);
  }
}
