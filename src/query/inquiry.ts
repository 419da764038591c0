import { checkDefinition, Constants } from '../language/constants.js';
import { StateSpace } from '../language/explorer/state-space.js';
import type { Expression } from '../language/expressions/expression.js';
import { defineModelLabels, Scope } from '../language/expressions/scope.js';
import { readJani } from '../language/jani/network.js';
import { JaniNode } from '../language/jani/node.js';
import { readJaniProperties } from '../language/jani/properties.js';
import type { Network } from '../language/network.js';
import { define, readPrism } from '../language/prism/network.js';
import { readOneProperty, readProperties } from '../language/prism/properties.js';
import { refuseRepeats } from '../language/prism/renaming.js';
import { prismText } from '../language/prism/tokens.js';
import type { Property } from '../language/property.js';
import type { Model } from '../model/model.js';
import { inputError, OracleError, requireInteger } from '../support/errors.js';
import { listed, quote, suggest } from '../support/text.js';
import { decode, type Source } from '../text/decode.js';
import { type Shortcut, shortcutFor } from './shortcuts.js';
import { exportSubject, sourceSubject, type Subject } from './subject.js';

export interface InquiryOptions {
  readonly name?: string;
  readonly constants?: Readonly<Record<string, string | number | boolean>>;
  readonly props?: Source;
  readonly propsName?: string;
  readonly maxStates?: number;
  readonly rows?: string;
  readonly snap?: boolean;
}

/** A property whose names and types are checked. */
export interface BoundProperty extends Property {
  readonly expression: Expression;
}

/** The default of `maxStates`. */
const MOST_STATES = 10_000_000;

/** Up to this size a model is explored whole, so that every error in it is found. */
const ALWAYS_WHOLE = 20_000;

/** A model, not yet explored if it is a source, with the properties that came with it. */
export class Inquiry {
  readonly properties: readonly Property[];
  private readonly scope: Scope;
  private whole?: Subject;
  private isLarge = false;

  private constructor(
    private readonly source: Network | Model,
    own: readonly Property[],
    constants: Constants,
    private readonly options: InquiryOptions,
  ) {
    this.scope = 'scope' in source ? source.scope : Scope.root();
    if (!('scope' in source))
      defineModelLabels(this.scope, new Set(['init', ...source.labels.keys()]));
    const { props, propsName: name } = options;
    const file = props === undefined ? undefined : readProperties(prismText(props, name));
    if (file) define(this.scope, file.definitions, constants);
    constants.refuseStrays();
    for (const constant of file?.definitions.constants ?? []) checkDefinition(this.scope, constant);
    this.properties = file?.properties ?? own;
    const named = (file?.properties ?? []).filter(({ name, text }) => name !== text);
    refuseRepeats(named, 'names two properties');
    // One property may use another by name, but a label comes first.
    for (const property of named.filter(({ name }) => !this.scope.has('quoted', name)))
      this.scope.defineOnce('quoted', property, () => this.scope.bind(property.syntax()));
  }

  static ofPrism(source: Source, options: InquiryOptions): Inquiry {
    const constants = new Constants(options.constants);
    return new Inquiry(
      readPrism(prismText(source, options.name), constants),
      [],
      constants,
      options,
    );
  }

  static ofJani(source: Source, options: InquiryOptions): Inquiry {
    const constants = new Constants(options.constants);
    const model = JaniNode.parse({ name: options.name, text: decode(source) });
    return new Inquiry(readJani(model, constants), readJaniProperties(model), constants, options);
  }

  static ofExport(model: Model, options: InquiryOptions): Inquiry {
    if (model.addedStates)
      throw inputError(
        'bad-question',
        'a property needs rows that sum to 1; use --rows rescale, or --reach or --until',
      );
    return new Inquiry(model, [], new Constants(options.constants), options);
  }

  /** The property of this name, or else the one that the text spells out. */
  find(text: string): Property {
    if (typeof text !== 'string') throw inputError('bad-option', 'a property is a text');
    const name = text.trim().replace(/^"([^"]*)"$/, '$1');
    const named = this.properties.find((property) => property.name === name);
    if (named) return named;
    if (
      /^[A-Za-z_][\w-]*$/.test(text) &&
      !this.scope.has('plain', text) &&
      !/^(true|false)$/.test(text)
    ) {
      const names = this.properties.map((property) => property.name);
      const hint = names.length > 0 ? suggest(text, names) : '; give its file with --props';
      throw inputError('unknown-property', `no property is named ${quote(text)}${hint}`);
    }
    return readOneProperty({ name: '--property', text: decode(text) });
  }

  missingQuestion(): OracleError {
    const { source } = this;
    const names = (list: readonly string[]): string =>
      list.length > 0 ? listed(list.map(quote), 40) : 'none';
    const players = 'scope' in source ? source.players : (source.players?.names ?? []);
    const lines = [
      'say what to compute.',
      `  properties:        ${names(this.properties.map(({ name }) => name))}`,
      `  labels:            ${names([...source.labels.keys()])}`,
      `  reward structures: ${names(source.rewards.map(({ name }) => name))}`,
      ...(players.length > 0 ? [`  players:           ${names(players)}`] : []),
      `Ask with --property NAME or, say, --property '${players.length > 0 ? '<<1>> ' : ''}Pmax=? [ F "label" ]'.`,
    ];
    return inputError('missing-question', lines.join('\n'));
  }

  bind(property: Property): BoundProperty {
    return { ...property, expression: this.scope.bind(property.syntax()) };
  }

  /** Every reachable state. */
  subject(): Subject {
    const { source } = this;
    return (this.whole ??=
      'scope' in source ? this.explore({ network: source }) : exportSubject(source));
  }

  /** Enough of the states to give this property's result. */
  subjectFor({ expression }: BoundProperty): Subject {
    const { source } = this;
    if (this.whole || !('scope' in source)) return this.subject();
    try {
      if (!this.isLarge)
        return (this.whole = this.explore({ network: source }, { most: ALWAYS_WHOLE }));
    } catch (error) {
      if (!(error instanceof OracleError && error.code === 'too-many-states')) throw error;
      this.isLarge = true;
    }
    const shortcut = shortcutFor(source, expression);
    return shortcut ? this.explore(shortcut, { isSorted: false }) : this.subject();
  }

  private explore({ network, stop }: Shortcut, { most = Infinity, isSorted = true } = {}): Subject {
    const { maxStates = MOST_STATES, rows, snap } = this.options;
    requireInteger('--max-states', maxStates, 1, 2 ** 28);
    if (rows !== undefined && rows !== 'rescale')
      throw inputError('bad-option', 'for a source, --rows can only be rescale');
    if (snap)
      throw inputError(
        'bad-option',
        "--snap does not apply: a source's numbers are exact, so write 1/3 where that is meant",
      );
    const settings = { maxStates: Math.min(maxStates, most), rescales: rows === 'rescale', stop };
    return sourceSubject(new StateSpace(network, settings, isSorted));
  }
}
