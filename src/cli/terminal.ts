import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Rational } from '../numbers/rational.js';
import { checkpointAt } from '../support/progress.js';
import { escapedJson, printable } from '../support/text.js';
import { attempt, blocking } from './files.js';

// Writes are synchronous: the solver never yields to the event loop, and output can be huge.

const CHUNK = 1 << 16;
const QUIET_SECONDS = 1;
/** Reused, since a new buffer for each chunk keeps the garbage collector busy. */
const shared = Buffer.allocUnsafe(8 * CHUNK);
let showsProgress = false;
let written = 0;

function writeAll(descriptor: number, text: string): void {
  const bytes =
    3 * text.length <= shared.length ? shared.subarray(0, shared.write(text)) : Buffer.from(text);
  attempt('write', 'the output', () => {
    try {
      for (let done = 0; done < bytes.length;)
        done += blocking(() => writeSync(descriptor, bytes, done));
    } catch (error) {
      // The reader has seen enough, as `head` does.
      if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
    }
  });
}

function clearProgress(): void {
  if (showsProgress) writeAll(2, '\r\x1b[K');
  showsProgress = false;
}

/** One line that overwrites itself, on a terminal, once the command has run for a second. */
export function showProgress(text: string): void {
  if (process.uptime() < QUIET_SECONDS || !isatty(2)) return;
  const line = `${process.uptime().toFixed(0)} s: ${printable(text)}`;
  writeAll(2, `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  showsProgress = true;
}

/** Only line breaks and tabs get through; any other control character is spelled out. */
function safe(text: string): string {
  return text.replace(/[^\n\t]+/g, printable);
}

export function printRaw(pieces: Iterable<string>): void {
  let pending = '';
  const flush = (): void => {
    clearProgress();
    writeAll(1, pending);
    pending = '';
  };
  for (const piece of pieces) if ((pending += piece).length >= CHUNK) flush();
  flush();
}

export function print(lines: readonly string[]): void {
  printRaw(lines.map((line) => `${safe(line)}\n`));
}

export function report(label: string, message: string): void {
  clearProgress();
  writeAll(2, `${label}: ${safe(message)}\n`);
}

export function warn(warnings: readonly string[] = []): void {
  for (const warning of warnings) report('warning', warning);
}

const LONG = 1n << 512n;

/** Long denominators mostly repeat, and turning one into decimal is slow. */
function rationalWriter(): (x: Rational) => string {
  const texts = new Map<number, { denominator: bigint; text: string }>();
  return (x) => {
    const { numerator, denominator } = x;
    if (denominator < LONG) return x.toString();
    const key = Number(denominator % 4294967291n);
    const known = texts.get(key);
    const text = known?.denominator === denominator ? known.text : String(denominator);
    if (texts.size < 1000) texts.set(key, { denominator, text });
    return `${numerator}/${text}`;
  };
}

function* jsonPieces(
  value: unknown,
  write: (x: Rational) => string,
  depth: number,
): Generator<string> {
  if (value instanceof Rational) {
    checkpointAt(written++, 'printing');
    yield `"${write(value)}"`;
  } else if (
    Array.isArray(value) &&
    value.some((item) => typeof item === 'object' && typeof (item as unknown[])?.[0] !== 'number')
  ) {
    for (const [k, item] of value.entries()) {
      yield k === 0 ? '[' : ',';
      yield* jsonPieces(item, write, depth + 1);
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    const entries = Object.entries(value).filter(([, field]) => field !== undefined);
    const [open, comma, colon, close] =
      depth === 0 ? ['{\n  ', ',\n  ', ': ', '\n}\n'] : ['{', ',', ':', '}'];
    yield open;
    for (const [k, [key, field]] of entries.entries()) {
      yield `${k === 0 ? '' : comma}${JSON.stringify(key)}${colon}`;
      yield* jsonPieces(field, write, depth + 1);
    }
    yield close;
  } else yield escapedJson(value);
}

/** One top-level key a line, in pieces, since the whole may not fit in a string. */
export function printJson(value: object): void {
  printRaw(jsonPieces(value, rationalWriter(), 0));
}
