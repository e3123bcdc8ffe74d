/** Whether the page is waiting for a worker, as `data-state` on its body. */

let jobs = 0;

function show(): void {
  const { dataset } = document.body;
  if (dataset.state !== "loading") dataset.state = jobs > 0 ? "computing" : "ready";
}

/** Ends the state of loading. */
export function reveal(): void {
  document.body.dataset.state = jobs > 0 ? "computing" : "ready";
}

export async function whileBusy<T>(job: () => Promise<T>): Promise<T> {
  jobs++;
  show();
  try {
    return await job();
  } finally {
    jobs--;
    show();
  }
}

/** Lets input and frames through. A timer would be slowed to once a second in a hidden tab. */
export function yieldToBrowser(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
