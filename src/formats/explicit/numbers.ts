import { Rounding, type RoundingOptions } from '../../game/rounding.js';
import type { Model } from '../../model/model.js';
import { quote } from '../../support/text.js';
import { fractionsOf } from './decimals.js';
import type { Lines } from './lines.js';
import { unsupported } from './unsupported.js';

export type Tool = 'PRISM' | 'Storm';

const EXACT_EXPORT = {
  PRISM: "export it with PRISM's -exact, or give the model's source",
  Storm: "export it with Storm's --exact, or give the model's source",
};
/** Storm prints this many digits unless it is told otherwise. */
const STORM_DIGITS = 10;

function notANumber(text: string, lines: Lines, error: unknown): unknown {
  if (text[0] === '[') return lines.error('unsupported-model', unsupported('interval models'));
  if (!/^[\w.]*[(*+]|^[\d.]*-?[a-df-z_]/i.test(text) || /^(nan|inf)/i.test(text))
    return lines.placed(error);
  const reason = `${quote(text)} is no number; ${unsupported('parametric models')}`;
  return lines.error('unsupported-model', reason);
}

/** A model's numbers as they were written, each under its code in `rounding`. */
export class ModelNumbers {
  readonly rounding: Rounding;
  private mostDigits = 0;

  /** Other tools write doubles, so `snap` is on unless it is turned off. */
  constructor(
    readonly options: RoundingOptions & { readonly oneBased?: boolean },
    readonly tool: Tool,
    private readonly hasStormDigits = false,
  ) {
    const { snap = true, strict, rows } = options;
    const precision = hasStormDigits ? STORM_DIGITS : undefined;
    this.rounding = new Rounding({ snap, strict, rows, precision });
  }

  /** The code of a text in the current line. */
  read(text: string, lines: Lines): number {
    try {
      return this.noted(this.rounding.literals.read(text));
    } catch (error) {
      throw notANumber(text, lines, error);
    }
  }

  /** Gives the code of a field in the current line. Some texts stand for others. */
  reader(lines: Lines, meanings = fractionsOf(lines.file)): (field: number) => number {
    const { literals } = this.rounding;
    const { bytes } = lines.file;
    return (field) => {
      const code = meanings.size === 0 ? literals.prefix(bytes, lines.starts[field]) : -1;
      if (code >= 0 && literals.stop === lines.ends[field]) return this.noted(code);
      const text = lines.field(field);
      return this.read(meanings.get(text) ?? text, lines);
    };
  }

  private noted(code: number): number {
    if (this.hasStormDigits) this.mostDigits = Math.max(this.mostDigits, this.placesOf(code));
    return code;
  }

  /** The digits of a decimal that is not whole. */
  private placesOf(code: number): number {
    const { literals } = this.rounding;
    return literals.exponent(code) < 0 ? literals.digits(code) : 0;
  }

  private warnings(): string[] {
    const repairs = this.rounding.warnings();
    if (repairs.length > 0 || this.mostDigits !== STORM_DIGITS) return repairs;
    return [
      `decimals of ${STORM_DIGITS} digits are taken as written, but Storm rounds to so many by default; ${EXACT_EXPORT.Storm}`,
    ];
  }

  /** The model, with the warnings that its numbers and its rewards will have earned when it is asked. */
  completed(model: Omit<Model, 'warnings'>, warnings: readonly string[]): Model {
    const all = (): string[] => [...warnings, ...this.warnings()];
    const { rounding, tool } = this;
    return {
      ...model,
      get warnings() {
        return all();
      },
      get exactExport() {
        return rounding.hasRepaired ? EXACT_EXPORT[tool] : undefined;
      },
    };
  }
}
