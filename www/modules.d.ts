/// <reference types="vite/client" />

/** The WebAssembly core, gzipped and in Base64. vite.config.js makes it. */
declare module 'virtual:core' {
  const base64: string;
  export default base64;
}
