import { deflateSync, gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { embeddedBytes } from "../formats/embedded.ts";
import { labMethodNamed } from "../questions/lab-methods.ts";
import { linkOf, MAX_LINK_BYTES, setupOf } from "./link.ts";

/** Links that people have sent must keep opening: never change this one. */
const STORED =
  "1.eJw9j0uKw0AMRK8ilK0ItiEM6CqWF40tf8CtNt1KmBB8rLlAThZ6kVnWqwdFvdBCVGTMmy1I6PrryBjTpDvDEqIWsaI6MfyI3c23neEmVhuGlz8PZRiTFQ_mBEd4pnkuDH1L0A0nXOD9J7bkcKz_-rztWlVfGersdSyPUwwJa1OQ-x6_vMKcInkSa6gVa6kT66gRw2EgzHrs2xhckZuaiofsyB1hVF_TVJ_dDc8P8zRN3A";
const SETUP = {
  name: "ring",
  text: "model: games\nseed: 7\nuntil: 5\ngame: {type: constant, payoffs: [1, 2]} # µ\ngraph: {type: file, path: ring.csv}\n",
  files: [["ring.csv", "from,to\n0,1\n1,2\n2,0\n"]],
  replicate: 0,
  restart: 2,
  method: "run",
} as const;

const packed = (value: unknown) => `1.${deflateSync(JSON.stringify(value)).toString("base64url")}`;

test("a stored link of format 1 opens", async () => {
  expect(await setupOf(STORED)).toEqual(SETUP);
});

test("a stored link with a binary file opens", async () => {
  const { files, ...others } = await setupOf(
    "1.eJxNjctqwzAURH9FzFokSmg3F7IwhJJHs2xKsb0QzrWcEEnGVy1Rg_-9ONDS2cziHGbuCNYzCMM5OGgkviUQfDzxlZSznqUKU5G6p9wzqSYGSTYkrXqbY9sKqXKh1bIeq-AG23d_Znu-8mSljtQ0P2vka-a-xypAY4ICKkv8Q9CoPo0xZvMk2-I3RoYs8-O-CeGQitvz-vXtwNtsLhtXuLXfve8_Xh7iaoW61vCcungCIXUchwwNsb5_3C2MGX8A-m5QIg",
  );
  expect(others).toMatchObject({ name: "ring", method: "theory", samples: 100 });
  expect(String(gunzipSync(embeddedBytes(files[0][1])))).toBe(SETUP.files[0][1]);
});

test("the lab has every method that stored links may name", () => {
  const names = ["run", "samples", "nodes", "exact", "weak", "all", "theory", "fit", "guts", "sensitivity"];
  expect(names.map((name) => labMethodNamed(name)?.name)).toEqual(names);
});

test("a link gives back its setup, and needs no escaping in an address", async () => {
  const link = await linkOf(SETUP);
  expect(link).toMatch(/^1\.[\w-]+$/);
  expect(await setupOf(link)).toEqual(SETUP);
});

test("a link that is cut short, or holds something else, is called damaged", async () => {
  const others = [
    null,
    [],
    { ...SETUP, text: 1 },
    { ...SETUP, files: ["x"] },
    { ...SETUP, point: -1 },
    { ...SETUP, method: 3 },
  ];
  for (const link of [STORED.slice(0, -12), "1.", "1.%%", ...others.map(packed)]) {
    await expect(setupOf(link)).rejects.toThrow("damaged");
  }
});

test("a link of a later format asks for a newer lab", async () => {
  await expect(setupOf(`2${STORED.slice(1)}`)).rejects.toThrow("format 1, not 2");
});

test("a link beyond the limit is neither made nor unpacked", async () => {
  const large = { ...SETUP, text: " ".repeat(MAX_LINK_BYTES) };
  await expect(linkOf(large)).rejects.toThrow("at most 4 MB");
  await expect(setupOf(packed(large))).rejects.toThrow("more than the limit of 4 MB");
});
