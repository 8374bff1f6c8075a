// Code that passed `tsc --strict` against release 0.1.0, and so must always pass. It is part of the type check, and is
// never run. Add to it with each release, and change nothing.
import * as evarium from "evarium";

export class Grazers implements evarium.EcotoxComponents {
  gen_ind_params = evarium.ecotox.components.gen_ind_params;
  init_global_statevars = () => ({ algae: 1 });
  init_individual_statevars = () => ({ energy: 1 });
  global_ode(): void {}
  individual_ode(): void {}
  global_rules(): void {}
  individual_rules(): void {}
}
const grazers: evarium.EcotoxComponents = new Grazers();
const rules: evarium.EcotoxComponents["individual_rules"] = (one, world) => grazers.individual_rules(one, world);
const some: Partial<evarium.EcotoxComponents> = {
  individual_rules: rules,
  global_ode(d, u, p) {
    d.glb.algae = p.params.growth * u.glb.algae;
  },
};
export const names = Object.keys(grazers) as (keyof evarium.EcotoxComponents)[];
export const lengths: number[] = names.map((name) => grazers[name].length);
const life = evarium.defineScenario({ model: "ecotox", components: { ...grazers, ...some } });
export const size: unknown = (await evarium.ecotox.solve(life, { treatment: 0 }))(2.5).S;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const birth = (x: evarium.Traits): number => x.z * x.u[0] + total(x.u);
const oldest = (view: evarium.TraitsView): evarium.TraitsIndividual => view.individuals()[0];
const traits: evarium.Scenario<"traits"> = {
  model: "traits",
  spaces: { z: { type: "real" }, u: { type: "real", dimensions: 2 } },
  sweep: { until: { from: 1, to: 2, count: 2 } },
  init: { count: 10 },
  birth,
  death: (x, t) => t * total(x.u.map((value) => value * value)),
  callbacks: { oldest: (view) => birth(oldest(view).traits) },
};
const simulation: evarium.Simulation<evarium.TraitsState> = await evarium.createSimulation(traits, { replicate: 1 });
simulation.restore(simulation.save());
export const links = simulation.state.graphs("patch").map((graph) => {
  if (graph.kind === "stored") return [graph.offsets, graph.neighbours, graph.weights, graph.incoming, graph.lattice];
  return graph.kind === "hierarchy" ? [graph.unitSizes, graph.shellChances, graph.squareDemes] : [graph.size];
});

const isCrowded = (site: evarium.GenomesSite): boolean => site.individuals().length > 10;
function cull(one: evarium.GenomesIndividual, model: evarium.GenomesState): void {
  if (isCrowded(one.site) && model.random.chance(model.parameters.params.k as number)) one.kill();
}
await evarium.check({ model: "genomes", species: [{ name: "snail" }], steps: ["age", cull] });

const games = await evarium.createSimulation<"games">("pd.yaml");
export const population = (games.state satisfies evarium.GamesState).populations[0] as evarium.GamesPopulation;
export const ring: evarium.Graph = evarium.createGraph({ type: "line", size: 10 }, { seed: 1 });

const fate: evarium.FixationResults = await evarium.fixation("star.yaml", {} satisfies evarium.FixationOptions);
const running: evarium.RunOptions = { seeds: [1], set: { b: 1 }, onProgress: ({ done, total }) => done / total };
const drawing: evarium.PlotOptions = { format: "png", columns: ["C"] };
try {
  const results: evarium.Results = await evarium.run("pd.yaml", running);
  const plots: evarium.Plot[] = [...(await evarium.plot(results, drawing)), ...(await evarium.plot(fate))];
  const table: evarium.Table = (await evarium.readRun("results")).series;
  console.log(plots[0].png, evarium.toCsv(table));
} catch (error) {
  if (error instanceof evarium.ScenarioError) console.log(error.faults[0].path);
  if (error instanceof evarium.TaskError) console.log(error.failures[0].replicate, error.tables);
}
