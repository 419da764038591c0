// Control characters, line separators, direction overrides and lone surrogates.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Users' text with everything that a terminal or XML would interpret spelled as `\uXXXX`. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Keeps both ends of a long text. */
export function shorten(text: string, most = 60): string {
  if (text.length <= most) return text;
  const half = Math.floor((most - 1) / 2);
  return `${text.slice(0, half)}…${text.slice(-half)}`;
}

/** Users' text, fit for a message. */
export function quote(text: string): string {
  return `"${printable(shorten(text))}"`;
}

export function escapeXml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: readonly string[], most = 12): string {
  const rest = items.length > most ? `, and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + rest;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

/** The end of a message about an unknown word: the nearest known one, or all of them. */
export function suggest(word: string, known: readonly string[]): string {
  if (known.length === 0) return '; there are none';
  const folded = (text: string): string => text.slice(0, 40).toLowerCase();
  const [nearest] = known
    .slice(0, 1000)
    .map((name) => ({ name, distance: editDistance(folded(word), folded(name)) }))
    .sort((a, b) => a.distance - b.distance);
  return nearest.distance <= Math.min(word.length / 2, 8)
    ? `; did you mean ${quote(nearest.name)}?`
    : `; expected one of ${listed(known.slice(0, 13).map(quote), 13)}${known.length > 13 ? ', …' : ''}`;
}

/** JSON that is safe on a terminal too: JSON.stringify leaves some control characters raw. */
export function escapedJson(value: unknown): string {
  return printable(JSON.stringify(value) ?? 'null');
}
