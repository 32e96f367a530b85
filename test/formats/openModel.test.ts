import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { afterAll, describe, expect, it } from "vitest";
import { unpack } from "../../src/formats/archive/unpack.ts";
import { openModel, readSource } from "../../src/formats/openModel.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { BOUNDARY, cimFile, EQUIPMENT, readFiles, sampleFiles, STEADY_STATE, zipOf } from "./cgmesSample.ts";
import { faultsOf, MATPOWER_CASE } from "./samples.ts";

const folder = mkdtempSync(join(tmpdir(), "gridtruth-models-"));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name: string, content: string | Buffer) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const files = sampleFiles();
const { grid } = await readFiles(files);
const withEquipment = (xml: string | Buffer) => readFiles({ ...files, "EQ.xml": xml });

describe("a model's files", () => {
  it("give the same CGMES model however they are packed, and again from the text that is stored", async () => {
    const others = { "notes.pdf": "%PDF", "__MACOSX/._EQ.xml": "\0\0", "page.xml": "<!DOCTYPE html><html><br></html>" };
    const loose = Object.entries({ ...others, ...files }).map(([name, xml]) => save(`loose/a/${name}`, xml));
    const zips = Object.fromEntries(
      await Promise.all(
        Object.entries(files).map(async ([name, xml]) => [`${name}.zip`, await zipOf({ [name]: xml })]),
      ),
    );
    const merged = cimFile("EQ", [
      ...EQUIPMENT,
      ...BOUNDARY,
      ...STEADY_STATE.with(2, ["ConformLoad", "town", { p: 50, q: 10 }]),
    ]);
    const ways = [
      [save("one.zip", await zipOf({ ...others, ...files }))],
      [save("zips", await zipOf(zips))],
      [join(folder, "loose")],
      loose.toReversed(),
      [{ path: save("upload-0", zips["EQ.xml.zip"]), name: "../EQ" }, ...loose.slice(3).toSpliced(1, 1)],
    ];
    for (const paths of ways) {
      const opened = await openModel(paths);
      expect(opened.grid).toEqual(grid);
      expect((await readSource(opened.source)).grid).toEqual(grid);
    }
    expect((await openModel([save("merged.xml.gz", gzipSync(merged))])).grid.branches).toEqual(grid.branches);
  });

  it("are stored as their text in any other format, and are named in a fault", async () => {
    const opened = await openModel([save("three.m", MATPOWER_CASE)]);
    expect([opened.grid, opened.source]).toEqual([readModel(MATPOWER_CASE), MATPOWER_CASE]);
    const path = save("upload-1", MATPOWER_CASE.replace("30 25", "31 25"));
    expect(await faultsOf(() => openModel([{ path, name: "mine.m" }]))).toEqual([
      expect.stringMatching(/^mine.m line 11: /),
    ]);
    const zipped = save("case.zip", await zipOf({ "three.m": MATPOWER_CASE }));
    expect(await faultsOf(() => openModel([zipped]))).toEqual([expect.stringMatching(/case.zip holds no CGMES file/)]);
  });

  it("may be in any encoding that they declare, with any prefixes", async () => {
    const xml = files["EQ.xml"];
    const spellings = [
      iconv.encode(xml.replace("UTF-8", "ISO-8859-1"), "latin1"),
      iconv.encode(xml.replace("UTF-8", "UTF-16"), "utf16le", { addBOM: true }),
      `\uFEFF\n${xml.replaceAll("\n", "\r\n")}`,
      xml.replace(/\bcim(?=[:=])/g, "c").replaceAll('rdf:ID="_', 'rdf:about="urn:uuid:'),
      xml
        .replace(">16<", "><![CDATA[ 1.6E1 ]]><")
        .replace("</cim:Breaker>", '<x:Breaker.open xmlns:x="urn:x">true</x:Breaker.open>$&'),
    ];
    for (const spelling of spellings) expect((await withEquipment(spelling)).grid).toEqual(grid);
  });

  it("may end an object under another class's name, with a warning", async () => {
    const opened = await withEquipment(files["EQ.xml"].replace("</cim:Breaker>", "</cim:Fuse>"));
    expect(opened.grid).toEqual({
      ...grid,
      warnings: [expect.stringMatching(/^EQ.xml line \d+: the end tag of Breaker/)],
    });
  });

  it("have no entity expanded or followed", async () => {
    const secret = save("secret.txt", "hidden");
    const named = files["EQ.xml"].replace("Quay<", "&name;<");
    for (const entity of [`SYSTEM "file://${secret}"`, '"text"']) {
      const xml = named.replace("<rdf:RDF", `<!DOCTYPE rdf:RDF [<!ENTITY name ${entity}>]>$&`);
      expect(await faultsOf(() => withEquipment(xml))).toEqual([
        expect.stringMatching(/^EQ.xml line \d+: the file has a DOCTYPE/),
      ]);
    }
    expect(await faultsOf(() => withEquipment(named))).toEqual([
      expect.stringMatching(/in Substation quay, .*undefined entity/),
    ]);
  });

  it("are refused if they unpack to too much, nest too deeply, never reach a tag or fail their checksum", async () => {
    const spaces = await zipOf({ "a.xml": " ".repeat(60_000) });
    await expect(unpack(await zipOf({ "a.zip": spaces, "b.zip": spaces }), "big.zip", 100_000)).rejects.toMatchObject({
      code: "TOO_LARGE",
    });
    let nested = spaces;
    for (let depth = 0; depth < 4; depth++) nested = await zipOf({ "a.zip": nested });
    expect(await faultsOf(() => unpack(nested, "deep.zip"))).toEqual([
      expect.stringMatching(/nested more than 4 deep/),
    ]);
    const endless = files["EQ.xml"].replace("Quay", "Q".repeat(1_200_000));
    expect(await faultsOf(() => withEquipment(endless))).toEqual([expect.stringMatching(/pass without a tag/)]);
    const changed = Buffer.from((await zipOf(files, false)).toString("latin1").replace(">160<", ">190<"), "latin1");
    expect(await faultsOf(() => readSource(changed.toString("base64")))).toEqual([
      expect.stringMatching(/EQ.xml: its checksum/),
    ]);
  });
});
