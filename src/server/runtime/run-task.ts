import { type ErrorCode, LacunaError } from '../../coverage/errors.js';

export interface Task {
  readonly module: string;
  readonly name: string;
  readonly args: readonly unknown[];
}

/** An error loses its class between threads, so a refusal travels as data. */
export type TaskOutcome = { value: unknown } | { refusal: { code: ErrorCode; message: string } };

export default async function runTask({ module, name, args }: Task): Promise<TaskOutcome> {
  try {
    return { value: await (await import(module))[name](...args) };
  } catch (error) {
    if (error instanceof LacunaError) return { refusal: { code: error.code, message: error.message } };
    throw error;
  }
}
