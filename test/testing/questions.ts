// A small case of each command besides `run`, to compare one way of running it with another.

const selection = {
  model: "games",
  seed: 1,
  params: { s: 0.5 },
  game: { type: "constant", strategies: ["A", "B"], payoffs: [1, "1 + s"] },
  update: { schedule: "birth-death" },
  until: 3,
};
const onNetwork = { ...selection, graph: { type: "file", path: "club.csv" }, outcomes: { share: { last: "B" } } };
const fit = { data: "shares.csv", estimate: { s: { from: 0.1, to: 1 } } };

export const QUESTION_FILES = {
  "club.csv": "from,to\nAda,Bo\nBo,Cy\nCy,Ada\nCy,Di\nDi,Ed",
  "shares.csv": "t,B\n1,0.6\n2,0.8\n3,0.8",
  "network.json": {
    ...onNetwork,
    replicates: 6,
    interventions: [{ at: 2, add: { strategy: "B", count: 1 } }],
    record: ["individuals"],
  },
  "theory.json": { ...selection, sweep: { s: [0.1, 0.5, 1] } },
  "ranges.json": { ...onNetwork, vary: { count: 16, ranges: fit.estimate } },
  "likelihood.json": { ...selection, method: "ode", fit },
  "abc.json": { ...onNetwork, fit: { ...fit, particles: 20, simulations: 260 } },
};
