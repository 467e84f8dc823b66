// What build.js provides to the scripts.

declare function instantiate(settings: object): Promise<any>;

declare module "plkit:bundled" {
  type Example = {title : string, text : string, program?: string};
  export const catalogue: {
    courses: {title: string, names: string[]}[],
    examples: Record<string, Example[]>,
    files: Example[],
  };
  /** The WebAssembly module, gzipped and in Base64. */
  export const wasm: string;
  export const worker: string;
  /** The scripts of derive/html, by their names without `.js`. */
  export const scripts: Record<string, string>;
}
