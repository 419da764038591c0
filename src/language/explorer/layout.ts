import type { Valuation, Variable } from '../expressions/expression.js';

/**
 * Where each variable lies in a state's 32-bit words. The first variable takes the highest bits,
 * so that states in the order of their words are in PRISM's order.
 */
export class Layout {
  /** The number of words in a state. */
  readonly width: number;
  /** At the end of the last word. */
  readonly spareBits: number;
  readonly word: Int32Array;
  readonly shift: Int32Array;
  /** Before the shift. */
  readonly mask: Int32Array;
  private readonly low: Int32Array;

  constructor(readonly variables: readonly Variable[]) {
    const column = (): Int32Array => new Int32Array(variables.length);
    [this.word, this.shift, this.mask, this.low] = [column(), column(), column(), column()];
    let [word, free] = [0, 32];
    for (const { index, low, high } of variables) {
      const bits = 32 - Math.clz32(high - low);
      if (bits > free) [word, free] = [word + 1, 32];
      free -= bits;
      this.word[index] = word;
      this.shift[index] = free;
      this.mask[index] = 2 ** bits - 1;
      this.low[index] = low;
    }
    this.width = word + 1;
    this.spareBits = free;
  }

  newValuation(): Valuation {
    return new Int32Array(this.variables.length + 1);
  }

  /** The variable's part of its word. */
  bitsOf(index: number, value: number): number {
    return (value - this.low[index]) << this.shift[index];
  }

  pack(valuation: Valuation): Int32Array {
    const words = new Int32Array(this.width);
    this.word.forEach((word, index) => (words[word] |= this.bitsOf(index, valuation[index])));
    return words;
  }

  unpack(words: Int32Array, start: number, into: Valuation): void {
    const { word, shift, mask, low } = this;
    for (let k = 0; k < word.length; k++)
      into[k] = ((words[start + word[k]] >>> shift[k]) & mask[k]) + low[k];
  }

  /** As PRISM shows it: (x=1,y=true). */
  show(valuation: Valuation): string {
    const parts = this.variables.map(({ name, index, type, locations }) => {
      const value = valuation[index];
      return `${name}=${type === 'bool' ? value === 1 : (locations?.[value] ?? value)}`;
    });
    return `(${parts.join(',')})`;
  }
}
