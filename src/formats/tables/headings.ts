/** What one heading in a table of assets may mean. `columns.ts` decides, with the other headings in view. */
import { keyOf, parameters } from '../../experiment/parameters.ts';
import { editDistance, fold } from '../../experiment/spelling.ts';

export const NAMES = 'model.names';
export const KAPPA = 'model.kappa';
export const THETA = 'model.theta';
export const SIGMA = 'model.sigma';
export const RHO = 'model.rho';
export const V0 = 'model.v0';
const S0 = 'model.s0';
const WEIGHTS = 'claim.weights';
export const DIVIDEND = 'model.dividend';

const GREEK: Record<string, string> = Object.fromEntries(
  'αalpha βbeta γgamma εepsilon ζzeta ηeta θtheta κkappa λlambda μmu νnu ξxi ρrho σsigma ωomega ∞inf √sqrt'
    .split(' ')
    .map((entry) => [entry[0], entry.slice(1)]),
);

/** A heading in Latin letters, so that `σ̄`, `\bar\sigma` and `sigma_bar` come out alike. */
function spelt(heading: string): string {
  return heading
    .replace(/\u00af/g, '\u0304')
    .normalize('NFKD')
    .replace(/\p{Script=Greek}|[∞√]/gu, (sign) => GREEK[sign.toLowerCase()] ?? sign)
    .replace(/(?<![a-z])(?:bar|overline)[\s\\{_]*(v|r|mu|nu|sigma|theta)(?![a-z])/i, '$1bar')
    .replace(/[\u0304\u0305]/, 'bar')
    .replace(/\\var(?=theta|rho|kappa|epsilon)|(?<=\\inf)ty/, '');
}

/** Without the words that only say how a figure came about, and with the usual abbreviations. */
const normal = (heading: string): string =>
  fold(spelt(heading))
    .replace(
      /^(heston|calibrated|fitted|estimated|optimal|params?|hat)(?=.)|(?<=.)(heston|hat|star|fit|fitted|calibrated|est|estimate|opt)$/g,
      '',
    )
    .replace(/volatility/g, 'vol')
    .replace(/variance/g, 'var')
    .replace(/correlation/g, 'corr')
    .replace(/long(run|term)|^l[rt](?=v)/, 'long')
    .replace(/initial/, 'init')
    .replace(/reversion|reverting/, 'rev')
    .replace(/dividends?/, 'div');

const list = (text: string): string[] => text.split(/,\s+/);

/** Beside each parameter's key, path and label. None of them has a second meaning in a table of this kind. */
const OTHER_SPELLINGS: Record<string, string> = {
  [NAMES]: 'name, asset, asset name, ticker, symbol, stock, label',
  'model.mu': 'mu bar',
  [KAPPA]: `kappa v, mean reversion speed, mean reversion rate, speed of mean reversion, rate of mean reversion,
    reversion speed, reversion rate, speed of reversion, reversion`,
  [THETA]: `theta v, v long, v inf, long-run mean, long-run level, long-run mean variance, long-run average variance,
    mean variance, variance mean, mean reversion level, reversion level, variance long-run`,
  [SIGMA]: `sigma v, vol of vol, vol vol, vol of var, vol var, vov, v vol`,
  [RHO]:
    'rho sv, rho vs, rho xv, spot vol correlation, price variance correlation, price vol correlation, wiener correlation',
  [S0]: 'spot, price, spot price, spot 0, initial spot, stock price, asset price, underlying price, current price',
  [V0]: `nu0, Y0², Y²0, sigma0², sigma²0, var0, v init, init v, spot variance, current variance,
    instantaneous variance, starting variance, variance initial`,
  [WEIGHTS]: 'weight, w, wt, wgt, basket weight, portfolio weight',
  [DIVIDEND]: 'q, dividend yield, dividend rate, div yld, yield of dividend',
};

const perAsset = parameters.filter((parameter) => parameter.perAsset);

const spellings = new Map(
  perAsset.flatMap(({ path, label }) =>
    [keyOf(path), path, label, ...(path in OTHER_SPELLINGS ? list(OTHER_SPELLINGS[path]) : [])].map(
      (spelling) => [normal(spelling), path] as const,
    ),
  ),
);

export const perAssetKeys = perAsset.flatMap(({ path }) => (path === NAMES ? [] : keyOf(path))).join(', ');

/** A heading whose meaning differs from author to author. */
export interface Alias {
  means: string[];
  /**
   * `ours`: it is one of `means`, so it conflicts with a table that has them all. `loose`: it may also be
   * something that is none of ours. `rare`: it mostly is, unless the table is a set of Heston parameters.
   */
  kind: 'ours' | 'loose' | 'rare';
}

const ALIASES: [headings: string, kind: Alias['kind'], ...means: string[]][] = [
  ['xi, epsilon, zeta', 'ours', SIGMA],
  ['eta', 'ours', SIGMA, THETA],
  ['nu', 'ours', SIGMA, V0],
  ['v bar, nu bar, theta bar, v mean, v l', 'ours', THETA],
  [
    's, s t, close, adj close, last, last price, close price, closing price, px last, underlying',
    'loose',
    S0,
  ],
  ['quantity, units', 'loose', WEIGHTS],
  ['yield, dy', 'loose', DIVIDEND],
  ['lambda, lam, lamb, lamda, lambd, lmbda, gamma', 'rare', KAPPA, SIGMA],
  ['eps', 'rare', SIGMA],
  ['omega', 'rare', SIGMA, THETA],
  ['alpha', 'rare', KAPPA, SIGMA, THETA],
  ['beta, b', 'rare', KAPPA, THETA],
  ['k, a, speed', 'rare', KAPPA],
  ['level, m', 'rare', THETA],
  ['v, v t', 'rare', V0, THETA],
  ['correlation, correl, leverage', 'rare', RHO],
];

const aliases = new Map(
  ALIASES.flatMap(([headings, kind, ...means]) =>
    means.every((path) => perAsset.some((parameter) => parameter.path === path))
      ? list(headings).map((heading): [string, Alias] => [normal(heading), { means, kind }])
      : [],
  ),
);

const LONGEST = 60;
const BRACKETS = /[([][^()[\]]*[)\]]|\bin\s*%/g;
/** Words that make a column a statistic of a parameter, a parameter of another model, or a payment. */
const NOT_THE_PARAMETER =
  /^(se|sd|std|stdev|stderr|err|errors?|rmse|tstat|pvalue|lower|upper|min|max|guess|bounds?|ci|diff|change|jumps?|j|feller|date|share|amount)$/;

const isAboutOtherThings = (heading: string): boolean =>
  spelt(heading)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .some((word) => NOT_THE_PARAMETER.test(word));

/** The heading as a whole, without its unit in brackets, and without a measure: `kappa (1/yr)`, `kappa_Q`. */
function formsOf(heading: string): string[] {
  if (heading.length > LONGEST) return [];
  const bare = heading.replace(BRACKETS, '');
  const forms = [...new Set([heading, bare, bare.replace(/[_^ ]\{?(Q|pct|percent)\}?\W*$/i, '')])];
  return (forms.length > 1 && isAboutOtherThings(heading) ? [heading] : forms).map(normal);
}

const lookUp = <T>(table: Map<string, T>, forms: string[]): T | undefined =>
  forms.map((form) => table.get(form)).find(Boolean);

/** The parameter that a heading names beyond doubt. `Vol of vol, ξ` names it in words and by a symbol. */
export function pathOfHeading(heading: string): string | undefined {
  const forms = formsOf(heading);
  const inWords = forms.length ? /^(.{6,}?)[,:]? +\(?(\S+?)\)?$/.exec(heading) : null;
  const path = inWords && spellings.get(normal(inWords[1]));
  const symbol = inWords ? normal(inWords[2]) : '';
  const agrees = path && (spellings.get(symbol) === path || aliases.get(symbol)?.means.includes(path));
  return lookUp(spellings, forms) ?? (agrees ? path : undefined);
}

export function aliasOf(heading: string): Alias | undefined {
  return lookUp(aliases, formsOf(heading));
}

/** The variance whose root the column holds: `√v0`, `sqrt(theta)`. */
export function squareOf(heading: string): string | undefined {
  const path = lookUp(
    spellings,
    formsOf(heading).flatMap((form) => /^sqrt(.+)/.exec(form)?.[1] ?? []),
  );
  return path === V0 || path === THETA ? path : undefined;
}

/** People write such a heading over variances and over their roots alike. */
export function isVolatility(heading: string): boolean {
  return formsOf(heading).some((form) =>
    /^(var|y0|sigma(0|s|bar|inf|2)|(init|spot|current|long|annual|annuali[sz]ed)?(vol|sigma)0?)$/.test(form),
  );
}

/** Common columns that are a letter away from a parameter's name. */
const NO_MISSPELLING =
  /^(iv|mv|ev|se|sd|no|r0|r2|rf|row|data|beta|vega|delta|height|rate|years?|var\d*|ms|ma|volume)$/;

/** What a longer heading has in it, if it is about a parameter. */
const MENTIONS: [RegExp, string][] = [
  [/kappa|meanrev|revspeed/, KAPPA],
  [/theta|long.*var|var.*long/, THETA],
  [/sigma|vol.*vol(?!ume)|volof/, SIGMA],
  [/^rho|rho$|corr(?!ect)/, RHO],
  [/v0|(init|spot|start).*var/, V0],
  [/^s0|spot/, S0],
  [/weight(?!ed)/, WEIGHTS],
  [/^div(?!is|er)|divy/, DIVIDEND],
];

/** The parameters that a heading might be a misspelling or a variant of, the likeliest first. */
export function suspectsOf(heading: string): string[] {
  const forms = formsOf(heading).filter(Boolean);
  // R calls unnamed columns V1, V2 and so on.
  if (/^V[1-9]\d*$/.test(heading) || forms.some((form) => NO_MISSPELLING.test(form))) return [];
  if (isAboutOtherThings(heading)) return [];
  const typed = [...forms, fold(heading.slice(0, LONGEST))];
  const unabridged = perAsset.flatMap(({ path, label }) =>
    [keyOf(path), label].map((text) => [fold(text), path] as const),
  );
  const near = [...spellings, ...unabridged].flatMap(([spelling, path]) => {
    const distance = Math.min(
      ...typed.map((form) => (form.length > 1 ? editDistance(form, spelling) : Infinity)),
    );
    const isKey = spelling === fold(keyOf(path));
    const allowed =
      spelling.length > 7 || (isKey && spelling.length > 4) ? 2 : isKey || spelling.length > 3 ? 1 : 0;
    return distance <= allowed && path !== NAMES ? [{ path, distance }] : [];
  });
  const least = Math.min(...near.map(({ distance }) => distance));
  const misspelt = near.filter(({ distance }) => distance === least).map(({ path }) => path);
  const mentioned = MENTIONS.filter(([pattern]) => forms.some((form) => pattern.test(form))).map(
    ([, path]) => path,
  );
  const paths = new Set(misspelt.length ? misspelt : mentioned.slice(0, 1));
  return [...paths].filter((path) => perAsset.some((parameter) => parameter.path === path));
}

/** Fields of the experiment that hold for all assets. */
const COMMON_FIELDS = new Map(
  Object.entries({
    'model.rate': 'r, r0, rf, rate, interest rate, risk-free rate, risk-free',
    'claim.maturity': 't, maturity, expiry, ttm, tau, time to maturity',
    'claim.strike': 'k, strike, strike price',
  }).flatMap(([path, headings]) =>
    [path, ...list(headings)].map((heading) => [normal(heading), path] as const),
  ),
);

export function commonFieldOf(heading: string): string | undefined {
  return lookUp(COMMON_FIELDS, formsOf(heading));
}

/** A heading over row numbers, as spreadsheets and data frames write it. */
export function isIndexHeading(heading: string): boolean {
  return /^(|i|n|no|nr|id|row|index|number|unnamed0|param(eter)?s?)$/.test(fold(heading));
}
