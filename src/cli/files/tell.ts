/** Text from a file or a server must not be able to move the cursor, retitle the window or forge a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, " ");
}

/** One line for the person at the terminal, on standard error. */
export function tell(line: string): void {
  console.error(printable(line));
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`Warning: ${warning}`);
}

/** Such as "1 bus" and "1,225 buses". */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
