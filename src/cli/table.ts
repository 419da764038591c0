import { isInfinite, roughly, type Value } from '../numbers/extended.js';
import { printable, shorten } from '../support/text.js';

/** Rows shown of a long table, without --all. */
const SHOWN_ROWS = 20;
const LONGEST_WHOLE_TABLE = 40;
const LONGEST_CELL = 90;

/** A fraction and its decimal. An ellipsis marks digits that are left out. */
export function valueCells(x: Value, all = false): [exact: string, decimal: string] {
  return [all || isInfinite(x) ? String(x) : shorten(x.toString(), LONGEST_CELL), roughly(x)];
}

/** `7`, or `1/3 (0.3333333333)`. */
export function withDecimal(x: Value, all = false): string {
  const [exact, decimal] = valueCells(x, all);
  return exact === decimal ? exact : `${exact} (${decimal})`;
}

/** Aligned columns. Only the rows that are shown are made. */
export function table(
  header: readonly string[],
  count: number,
  rowOf: (k: number) => readonly string[],
  all = false,
): string[] {
  const shown = all || count <= LONGEST_WHOLE_TABLE ? count : SHOWN_ROWS;
  const rows = [
    header,
    ...Array.from({ length: shown }, (_, k) =>
      rowOf(k).map((cell) => printable(all ? cell : shorten(cell, LONGEST_CELL + 1))),
    ),
  ];
  const widths = header.map((_, k) => rows.reduce((most, row) => Math.max(most, row[k].length), 0));
  const lines = rows.map((row) =>
    row
      .map((cell, k) => cell.padEnd(Math.min(widths[k], 2 * LONGEST_CELL)))
      .join('  ')
      .trimEnd(),
  );
  const isCut = !all && (shown < count || lines.some((line) => line.includes('…')));
  const rest = shown < count ? `${count - shown} more rows` : 'long entries are cut';
  return isCut ? [...lines, `… ${rest}; --all or --json gives everything`] : lines;
}

/** Labelled lines. Those without a text are left out. */
export function facts(
  rows: readonly (readonly [label: string, text: string | undefined])[],
): string[] {
  const present = rows.filter(([, text]) => text !== undefined);
  const width = Math.max(...present.map(([label]) => label.length));
  return present.map(([label, text]) => `${label.padEnd(width)}  ${text}`);
}
