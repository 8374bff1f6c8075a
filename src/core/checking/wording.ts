/** `a, b or c` */
export function listOf(words: readonly (string | number)[], joint: "or" | "and" = "or"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${joint} ${words.at(-1)}`;
}

/** `1 task`, `1,200 tasks` */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Formats a user's value for a message: shortened, and with control characters escaped. */
export function quoted(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}…` : value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value === null) return "an empty value";
  if (typeof value === "function") return "a function";
  return typeof value === "object" ? "a map" : String(value);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** Our words, and what other programs and papers call the same thing. */
const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  until: ["generations", "duration", "days", "steps", "time", "t_end", "t_max", "tmax", "tend", "end", "timestop"],
  every: ["interval", "saveat", "timestep"],
  replicates: ["runs", "repeats", "repetitions", "replications", "reps"],
  params: ["parameters", "constants"],
  graph: ["network", "geometry", "lattice"],
  init: ["initial", "start"],
  size: ["n", "nodes", "popsize"],
  thermal: ["fermi", "logistic", "pairwise-comparison"],
  noise: ["temperature"],
  "birth-death": ["moran", "bd"],
  "death-birth": ["db"],
  sync: ["synchronous"],
  async: ["asynchronous"],
  individuals: ["ibs", "ibm", "abm", "agents"],
  log: ["ln"],
  t: ["time"],
};

function nearest(word: string, known: readonly string[]): { name: string; isClose: boolean } {
  const given = word.slice(0, 60).toLowerCase();
  const meant = Object.keys(SYNONYMS).find((name) => SYNONYMS[name].includes(given) && known.includes(name));
  if (meant && !known.some((name) => name.toLowerCase() === given)) return { name: meant, isClose: true };
  const distances = known.map((name) => editDistance(given, name.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return {
    name: known[distances.indexOf(least)],
    isClose: least <= Math.ceil(given.length / 3) && least < given.length && Number.isNaN(Number(given)),
  };
}

/** The known word of which `word` may be a misspelling. */
export function closestMatch(word: string, known: readonly string[]): string | undefined {
  const { name, isClose } = nearest(word, known);
  return isClose ? name : undefined;
}

/** Advice for a word that is not in `known`: the nearest word if it is close, and otherwise the valid choices. */
export function suggest(word: string, known: readonly string[]): string {
  if (known.length === 0) return "Remove it.";
  const { name, isClose } = nearest(word, known);
  if (isClose) return `Did you mean ${name}?`;
  return known.length > 30 ? `The nearest is ${name}.` : `Use ${listOf(known)}.`;
}
