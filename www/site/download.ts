/** A server that sends nothing for this long is treated as unreachable. */
const SILENCE_MS = 20_000;

export interface Download {
  /** Its body has not been read. */
  response: Response;
  body: Blob;
}

/** Fetches a whole response. It rejects if the server goes silent, before the headers or during the body. */
export async function download(request: Request): Promise<Download> {
  const silence = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const restartTimer = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => silence.abort(), SILENCE_MS);
  };
  restartTimer();
  try {
    const response = await fetch(request, { cache: 'no-cache', signal: silence.signal });
    const watched = response.clone().body?.pipeThrough(
      new TransformStream({
        transform(chunk, output) {
          restartTimer();
          output.enqueue(chunk);
        },
      }),
    );
    return { response, body: await new Response(watched, { headers: response.headers }).blob() };
  } finally {
    clearTimeout(timer);
  }
}
