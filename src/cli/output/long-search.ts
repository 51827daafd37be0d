import { note } from './print.js';
import { clearProgress } from './progress.js';

export function warnOfLongSearch({ quickLevel }: { readonly quickLevel: number }): void {
  clearProgress();
  note(
    `This search will be long. With --max-level ${quickLevel} it would take seconds, and find the broadest gaps. Fewer --attributes would help too.`,
  );
}
