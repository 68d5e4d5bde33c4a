let listener: ((args: readonly string[]) => void) | undefined;

/** Lets `--verbose` hear of each git command before it runs. */
export function listenToGit(hear: (args: readonly string[]) => void): void {
  listener = hear;
}

export function announce(args: readonly string[]): void {
  listener?.(args);
}
