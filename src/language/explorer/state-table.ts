import { checkpoint } from '../../support/progress.js';

/** State i of a new order was found as order[i], and the one found as j has the number numberOf[j]. */
export interface Numbering {
  readonly order: Int32Array;
  readonly numberOf: Int32Array;
}

/** A state of up to this many bits is its own place in a table, near to its successors' places. */
const MOST_DIRECT_BITS = 22;

/** Packed states, numbered as they are added, under an open hash table. */
export class StateTable {
  size = 0;
  /** State i starts at i · width. Adding a state may replace the array. */
  words: Int32Array;
  /** Pairs of a hash and a state's number plus 1, which is 0 in a free slot. At most half are taken. */
  private slots = new Int32Array(1 << 11);
  /** In place of the slots: by its bits, a state's number plus 1. */
  private readonly direct?: Int32Array;

  /** The last `spareBits` of each state are 0. */
  constructor(
    readonly width: number,
    private readonly spareBits: number,
  ) {
    this.words = new Int32Array(width << 9);
    const bits = 32 * width - spareBits;
    if (bits <= MOST_DIRECT_BITS) this.direct = new Int32Array(1 << bits);
  }

  private hash(words: Int32Array, start: number): number {
    let hash = 0;
    for (let k = 0; k < this.width; k++) {
      hash = Math.imul(hash ^ words[start + k], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** The number of the state that starts at `start`, which is added if it is new. */
  numberOf(source: Int32Array, start: number): number {
    const { slots, words, width, direct } = this;
    if (direct) return (direct[source[start] >>> this.spareBits] ||= this.add(source, start)) - 1;
    const last = slots.length - 2;
    const hash = this.hash(source, start);
    let slot = hash & last;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & last) {
      if (slots[slot] !== hash) continue;
      const state = slots[slot + 1] - 1;
      let k = 0;
      while (k < width && words[state * width + k] === source[start + k]) k++;
      if (k === width) return state;
    }
    slots[slot] = hash;
    slots[slot + 1] = this.add(source, start);
    if (4 * this.size === slots.length) this.rehash();
    return this.size - 1;
  }

  /** Gives the new size. */
  private add(source: Int32Array, start: number): number {
    const { width } = this;
    const end = this.size * width;
    if (end === this.words.length) {
      const longer = new Int32Array(2 * end);
      longer.set(this.words);
      this.words = longer;
    }
    for (let k = 0; k < width; k++) this.words[end + k] = source[start + k];
    return ++this.size;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const last = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & last;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & last;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }

  /** The states in the order of their words, by a radix sort. */
  sorted(): Numbering {
    const { size, width, words } = this;
    let order = new Int32Array(size);
    let spare = new Int32Array(size);
    for (let i = 0; i < size; i++) order[i] = i;
    const digits = new Uint16Array(size);
    for (let pass = 0; pass < 2 * width; pass++) {
      checkpoint('numbering the states');
      const [word, shift] = [width - 1 - (pass >> 1), 16 * (pass & 1)];
      let highest = 0;
      for (let i = 0; i < size; i++)
        highest |= digits[i] = (words[i * width + word] >>> shift) & 0xffff;
      if (highest === 0) continue;
      const start = new Int32Array(highest + 2);
      for (let i = 0; i < size; i++) start[digits[i] + 1]++;
      for (let digit = 0; digit <= highest; digit++) start[digit + 1] += start[digit];
      for (let i = 0; i < size; i++) spare[start[digits[order[i]]]++] = order[i];
      [order, spare] = [spare, order];
    }
    for (let i = 0; i < size; i++) spare[order[i]] = i;
    return { order, numberOf: spare };
  }
}
