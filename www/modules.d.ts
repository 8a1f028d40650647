/// <reference types="vite/client" />

/** The WebAssembly core, gzipped and in Base64. scripts/vite-plugins.mjs makes it. */
declare module 'virtual:core' {
  const base64: string;
  export default base64;
}

/** The text of www/core/worker.ts, built as one script. */
declare module 'virtual:worker' {
  const script: string;
  export default script;
}
