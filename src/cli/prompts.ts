import { confirm } from '@clack/prompts';
import { say } from './output.ts';

/** Says what is in doubt, and asks. The answer that is ready is no. */
export async function askToGoOn(doubt: string): Promise<boolean> {
  say('warning', doubt);
  return (await confirm({ message: 'Go on?', initialValue: false, output: process.stderr })) === true;
}
