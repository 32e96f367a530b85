import type { FileInput } from "../generated/operations.ts";

export type Role = "model" | "sensors" | "readings";
export type Files = Readonly<Partial<Record<Role, File>>>;

/** Gives each of several files its role by its name. The server recognises formats by content, and says if one is wrong. */
export function sortFiles(dropped: readonly File[], known: Files): Files {
  const files: Partial<Record<Role, File>> = {};
  const unnamed: File[] = [];
  for (const file of dropped.toSorted((one, other) => one.size - other.size)) {
    const role = roleOf(file.name);
    if (role && !files[role]) files[role] = file;
    else unnamed.push(file);
  }
  // Of two tables, the smaller is the list of sensors.
  for (const role of ["sensors", "readings"] as const) files[role] ??= known[role] ?? unnamed.shift();
  return { ...files, model: files.model ?? known.model };
}

function roleOf(name: string): Role | undefined {
  if (/\.(m|raw|json)(\.gz)?$/i.test(name)) return "model";
  if (/reading|scan|value|measurement/i.test(name)) return "readings";
  return /sensor|meter/i.test(name) ? "sensors" : undefined;
}

/** As bytes, because the server works out the encoding. */
export function encodeFile(file: File): Promise<FileInput> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: (reader.result as string).replace(/^[^,]*,?/, "") });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. If it has changed, choose it again.`));
    reader.readAsDataURL(file);
  });
}
