import { signal } from "@preact/signals";

const SHOWN_MILLISECONDS = 4000;
const MOST_SHOWN = 4;

export interface Notice {
  readonly text: string;
  readonly isError: boolean;
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** Messages to the user. An error stays until it is dismissed. */
export class Notices {
  readonly shown = signal<readonly Notice[]>([]);

  readonly report = (error: unknown): void => {
    this.add({ text: messageOf(error), isError: true });
  };

  tell(text: string): void {
    const notice = { text, isError: false };
    this.add(notice);
    setTimeout(() => this.dismiss(notice), SHOWN_MILLISECONDS);
  }

  dismiss(notice: Notice): void {
    this.shown.value = this.shown.peek().filter((each) => each !== notice);
  }

  /** Dismisses what no longer holds. */
  withdraw(text: string | undefined): void {
    this.shown.value = this.shown.peek().filter((each) => each.text !== text);
  }

  /** Runs a command of the user's, and shows why if it fails. */
  async attempt(command: () => unknown): Promise<void> {
    try {
      await command();
    } catch (error) {
      this.report(error);
    }
  }

  private add(notice: Notice): void {
    const others = this.shown.peek().filter(({ text }) => text !== notice.text);
    this.shown.value = [...others, notice].slice(-MOST_SHOWN);
  }
}
