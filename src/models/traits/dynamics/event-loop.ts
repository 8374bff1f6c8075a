import { ScenarioError } from "../../../core/checking/errors.ts";
import type { Population } from "../population/population.ts";
import type { Reproduction } from "../population/reproduction.ts";
import { throwOverflow } from "../rates/sums.ts";
import { rateOf, type Term, type Terms, throwInvalidRate } from "../rates/terms.ts";
import type { BufferedRandom } from "../sampling/buffered-random.ts";
import { IndividualSampler } from "../sampling/individual-sampler.ts";
import { type Algorithm, Planner, WINDOW_COST } from "./planner.ts";
import { TermSampler } from "./term-sampler.ts";

export interface BirthDeathOptions {
  readonly terms: Terms;
  readonly algorithm: Algorithm;
  readonly maxPopulation: number;
  /** Called for a kernel that is a function, whenever its events prove costly. */
  readonly onSlowFunction: (term: Term) => void;
}

/** Proposes births and deaths under the current plan. One Poisson clock runs at the total rate of all four terms. */
export class EventLoop {
  time = 0;
  /** The time of the next proposal, or the end of the time window. It stays pending across recorded times. */
  nextTime = Infinity;
  /** Proposals per individual and unit of time. An event of the direct method counts as a proposal. */
  rate = 0;
  /** The number of proposals since the last plan. */
  proposals = 0;
  /** The computing effort since this was last reset, in units of one proposal. */
  work = 0;

  /** The samplers of the terms that are not 0. */
  readonly samplers: readonly TermSampler[];
  readonly planner: Planner;
  readonly individuals: IndividualSampler;
  private readonly birth: TermSampler;
  private readonly death: TermSampler;
  private readonly competition: TermSampler;
  private readonly facilitation: TermSampler;
  /** The samplers that must be notified of every birth and death. */
  private listeners: readonly TermSampler[] = [];
  private readonly maxPopulation: number;
  /** The part of `rate` that proposes a uniformly drawn individual and a competitor. */
  private competitionRate = 0;
  /** Whether a competitor is drawn uniformly from the whole population. */
  private isUniform = false;
  /** The mean time between proposals. */
  private meanDelay = Infinity;

  constructor(
    { terms, algorithm, maxPopulation, onSlowFunction }: BirthDeathOptions,
    private readonly population: Population,
    private readonly reproduction: Reproduction,
    private readonly random: BufferedRandom,
  ) {
    this.birth = new TermSampler(terms.birth, population);
    this.death = new TermSampler(terms.death, population);
    this.competition = new TermSampler(terms.competition, population);
    this.facilitation = new TermSampler(terms.facilitation, population);
    const all = [this.birth, this.death, this.competition, this.facilitation];
    this.samplers = all.filter(({ term }) => term.constant !== 0);
    this.planner = new Planner(algorithm, this.samplers, population, onSlowFunction);
    this.individuals = new IndividualSampler(population, random);
    this.maxPopulation = maxPopulation;
  }

  /**
   * Makes proposals until one of the three limits, or the end of the time window, is reached. One uniform number selects
   * the term, and its position within that term's share accepts or rejects the proposal. The two terms that most models
   * spend their time in are written out here, so that V8 inlines their formulas into the loop. It inlines only so much
   * code, which is why `rateOf` and `drawOther` are written out too.
   */
  run(until: number, maxWork: number, maxProposals: number): void {
    const { birth, competition, planner, population, random, individuals } = this;
    const { width } = population;
    const left = maxProposals - this.proposals;
    let made = 0;
    for (; made < left && this.work + made < maxWork; made++) {
      // V8 would box a time that is carried from one pass to the next in a variable.
      const t = this.nextTime;
      if (!(t < until && t < planner.windowEnd)) break;
      const { values, size } = population;
      const i = individuals.draw(size);
      const x = i * width;
      const target = random.uniform() * this.rate;
      const beyondBirth = target - birth.bound;
      this.time = t;
      if (beyondBirth < 0) {
        const { term } = birth;
        const rate = term.evaluate(values, x, x, t);
        if (!(rate <= term.maxValue)) throwInvalidRate(term, rate, population, i, i, t);
        if (target < rate) this.reproduce(i);
      } else if (beyondBirth < this.competitionRate) {
        let j = i;
        let partners = size - 1;
        if (this.isUniform) {
          while (j === i) j = individuals.draw(size);
        } else {
          j = competition.drawPartner(i, random, individuals);
          partners = competition.inverseProbability;
        }
        if (j >= 0) {
          const { term } = competition;
          const effect = term.evaluate(values, x, j * width, t);
          if (!(effect <= term.maxValue)) throwInvalidRate(term, effect, population, i, j, t);
          if (beyondBirth < partners * effect) this.kill(i);
        }
      } else {
        this.proposeOthers(i, beyondBirth - this.competitionRate);
      }
      this.nextTime = t + random.exponential() * this.meanDelay;
    }
    this.proposals += made;
    this.work += made;
    this.schedule(this.nextTime);
  }

  drawNextTime(): void {
    this.sumRates();
    this.schedule(this.time + this.random.exponential() * this.meanDelay);
  }

  sumRates(): void {
    const { birth, death, competition, facilitation, listeners } = this;
    const { size } = this.population;
    this.competitionRate = competition.bound * (this.isUniform ? size - 1 : competition.slots);
    let rate = birth.bound + this.competitionRate + death.bound;
    if (facilitation.bound > 0) rate += facilitation.bound * facilitation.slots;
    this.rate = listeners.length > 0 ? this.addWeightedRates(rate) : rate;
    this.meanDelay = size > 0 && this.rate > 0 ? 1 / (size * this.rate) : Infinity;
  }

  /** Must be called whenever the planner may have changed a term's method. */
  findListeners(): void {
    this.listeners = this.samplers.filter(({ tracksEvents }) => tracksEvents);
    this.isUniform = !this.competition.tracksEvents && !this.competition.term.ignoresPartner;
  }

  private addWeightedRates(uniformRate: number): number {
    const { listeners } = this;
    let rate = uniformRate;
    for (let k = 0; k < listeners.length; k++) {
      const { direct, patchPairs, term } = listeners[k];
      if (!direct && !patchPairs) continue;
      if (direct) this.work += listeners[k].maxPartners;
      rate += listeners[k].weightedRate / this.population.size;
      if (rate === Infinity) throwOverflow(term, this.time);
    }
    return rate;
  }

  /** The next proposal is at `t`, unless the time window ends first. With no rate, `t` is infinite or NaN. */
  private schedule(t: number): void {
    const { windowEnd } = this.planner;
    if (t < windowEnd) this.nextTime = t;
    else this.nextTime = this.population.size > 0 ? windowEnd : Infinity;
  }

  /** Goes on with a proposal that lies `beyond` the shares of birth and competition. */
  private proposeOthers(i: number, beyond: number): void {
    const { death, facilitation, population, random, individuals, time: t } = this;
    let target = beyond;
    if (target < death.bound) {
      if (target < rateOf(death.term, population, i, i, t)) this.kill(i);
      return;
    }
    target -= death.bound;

    const facilitators = facilitation.slots;
    if (target < facilitation.bound * facilitators) {
      const j = facilitation.drawPartner(i, random, individuals);
      if (j < 0) return;
      const effect = rateOf(facilitation.term, population, i, j, t);
      if (target < facilitation.inverseProbability * effect) this.reproduce(i);
      return;
    }
    this.proposeWeighted((target - facilitation.bound * facilitators) * population.size);
  }

  /** `target` is uniform below the sum of the samplers' `weightedRate`. */
  private proposeWeighted(target: number): void {
    let remainder = target;
    for (const sampler of this.listeners) {
      const { weightedRate } = sampler;
      if (remainder < weightedRate) {
        const i = sampler.proposeWeighted(remainder, this.random, this.time);
        if (i < 0) return;
        if (sampler === this.birth || sampler === this.facilitation) this.reproduce(i);
        else this.kill(i);
        return;
      }
      remainder -= weightedRate;
    }
  }

  private reproduce(parent: number): void {
    const { population, listeners, time: t } = this;
    const child = population.size;
    const mutated = this.reproduction.addOffspring(parent, t);
    if (child >= this.maxPopulation) this.throwPopulationLimit();
    for (let k = 0; k < listeners.length; k++) listeners[k].add(mutated ? -1 : parent, t);
    if (mutated) this.extendBounds(child, parent);
    this.sumRates();
  }

  /** Makes sure that the bounds hold for a mutant, and that its rates are not NaN. */
  private extendBounds(mutant: number, parent: number): void {
    const { samplers, planner, time: t } = this;
    if (planner.box.extend(mutant)) {
      planner.updateBounds(t);
      this.findListeners();
      this.work += WINDOW_COST;
    }
    for (let k = 0; k < samplers.length; k++) if (samplers[k].mayBeNaN) samplers[k].check(mutant, parent, t);
  }

  private kill(i: number): void {
    const { population, listeners, time: t } = this;
    for (let k = 0; k < listeners.length; k++) listeners[k].remove(i, t);
    population.remove(i, t);
    population.deaths++;
    this.sumRates();
  }

  private throwPopulationLimit(): never {
    const remedy = "Raise it, or limit the population with death or competition.";
    throw new ScenarioError(["max_population"], `${this.maxPopulation} is exceeded at t = ${this.time}. ${remedy}`);
  }
}
