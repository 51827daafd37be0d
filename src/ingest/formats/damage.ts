import { badInput, LacunaError } from '../../coverage/errors.js';
import { reasonOf } from '../wording.js';

/** Makes the refusal of a damaged file, from what is wrong with it. */
export type Damaged = (reason: string) => LacunaError;

export function damageOf(kind: string, remedy = 'Export it again.'): Damaged {
  return (reason) => badInput(`The ${kind} is damaged or cut short (${reason}). ${remedy}`);
}

/** Whatever a parser throws is the file's fault, unless it is a refusal already or came from the system. */
export async function orRefuse<Result>(damaged: Damaged, parse: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await parse();
  } catch (error) {
    if (error instanceof LacunaError || (error as NodeJS.ErrnoException | undefined)?.syscall) throw error;
    throw damaged(reasonOf(error));
  }
}
