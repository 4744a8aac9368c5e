// Runs in the page before its own scripts, and times it by the messages to and from its worker.
// Their headers are `Request` and `Reply` of web/src/worker/messages.rs, in postcard's encoding.

const [LOAD, ASK, CANCEL] = [0, 1, 2];
const [ANSWER, INVALID] = [3, 4];

const headers = (batch: Uint8Array[]): Uint8Array[] => batch.filter((_, index) => index % 2 === 0);

/** The variant, the slot and the serial number. */
function numbers(header: Uint8Array): number[] {
  const found = [];
  let [number, scale] = [0, 1];
  for (const byte of header) {
    [number, scale] = [number + (byte & 127) * scale, scale * 128];
    if (byte < 128) {
      found.push(number);
      [number, scale] = [0, 1];
    }
  }
  return found;
}

/** The questions that have no answer yet, by slot. */
const open = new Map<number, { serial: number; isSummary: boolean }>();
const times = { key: 0, loaded: 0, summarized: 0 };
let onAnswer = (): void => {};
/** Takes the page's requests instead of its worker. */
let divert: ((worker: Worker, batch: Uint8Array[]) => void) | undefined;

function noteRequest(header: Uint8Array): void {
  const [variant, slot = 0, serial = 0] = numbers(header);
  if (variant === LOAD) {
    open.clear();
    [times.loaded, times.summarized] = [performance.now(), 0];
  }
  if (variant === ASK) open.set(slot, { serial, isSummary: new TextDecoder().decode(header).endsWith("Summary") });
  if (variant === CANCEL) open.delete(slot);
}

function noteReply(header: Uint8Array): void {
  const [variant, slot = 0, serial] = numbers(header);
  const question = open.get(slot);
  if ((variant !== ANSWER && variant !== INVALID) || !question || question.serial !== serial) return;
  if (question.isSummary) times.summarized ||= performance.now();
  open.delete(slot);
  onAnswer();
}

window.Worker = class extends Worker {
  constructor(...options: ConstructorParameters<typeof Worker>) {
    super(...options);
    this.addEventListener("message", ({ data }: MessageEvent<Uint8Array[]>) => headers(data).forEach(noteReply));
  }

  override postMessage(data: Uint8Array[]): void {
    // The first message is the wasm module.
    if (Array.isArray(data) && divert) return divert(this, data);
    if (Array.isArray(data)) headers(data).forEach(noteRequest);
    super.postMessage(data);
  }
};

declare const scheduler: { postTask(task: () => void, options: { priority: "user-blocking" }): unknown };

/** Resolves once the next frame has been painted, ahead of the page's own tasks. */
function painted(): Promise<number> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => scheduler.postTask(() => resolve(performance.now()), { priority: "user-blocking" }));
  });
}

/** The time of the first frame after which the page has nothing more to ask. */
async function settled(): Promise<number> {
  for (;;) {
    await Promise.resolve();
    while (open.size > 0) await new Promise<void>((resolve) => (onAnswer = resolve));
    const time = await painted();
    if (open.size === 0) return time;
  }
}

function find<T extends Element>(selector: string): T {
  const element = document.querySelector<T>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

/** The time of the first frame in which an element has changed, and `isDone` holds of its text. */
function changed(selector: string, isDone: (text: string) => boolean): Promise<number> {
  const element = find(selector);
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!isDone(element.textContent)) return;
      observer.disconnect();
      resolve(painted());
    });
    observer.observe(element, { subtree: true, childList: true, characterData: true });
  });
}

addEventListener("keydown", (event) => (times.key = event.timeStamp), { capture: true });

const probe = {
  settled,

  /** Milliseconds from a paste to the worker's result, to that result on screen, and to the view on screen. */
  async paste(text: string): Promise<{ worker: number; screen: number; view: number }> {
    const before = find("[aria-label=Result]").textContent;
    const shown = changed("[aria-label=Result]", (now) => now !== before && now.includes("Terminates"));
    const oldView = find("[role=tabpanel]").textContent;
    const drawn = changed("[role=tabpanel]", (now) => now !== oldView);
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const start = performance.now();
    find("[aria-label=Program]").dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    const [screen, view] = [(await shown) - start, (await drawn) - start];
    await settled();
    return { worker: times.summarized - times.loaded, screen, view };
  },

  /** Milliseconds that the worker takes to read a text and decide its claims, with nothing else to do. */
  async check(text: string): Promise<number> {
    const request = new Promise<[Worker, Uint8Array[]]>((resolve) => {
      const kept: Uint8Array[] = [];
      divert = (worker, batch) => {
        headers(batch).forEach((header, index) => {
          const isWanted = numbers(header)[0] === LOAD || new TextDecoder().decode(header).endsWith("ListClaims");
          if (isWanted && kept.length < 4) kept.push(...batch.slice(2 * index, 2 * index + 2));
        });
        if (kept.length === 4) resolve([worker, kept]);
      };
    });
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    find("[aria-label=Program]").dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    const [worker, batch] = await request;
    await painted();
    divert = undefined;
    const answered = new Promise<number>((resolve) => (onAnswer = () => resolve(performance.now())));
    const start = performance.now();
    worker.postMessage(batch);
    return (await answered) - start;
  },

  /** Milliseconds from the next key to a view that shows `text`. */
  async keystroke(text: string): Promise<number> {
    return (await changed("[role=tabpanel]", (now) => now.includes(text))) - times.key;
  },

  /** Milliseconds from a move of the slider, to a share of the run, until all of the page has followed. */
  async jump(share: number): Promise<number> {
    const slider = find<HTMLInputElement>("[aria-label=Position]");
    const start = performance.now();
    slider.value = String(Math.floor(share * Number(slider.max)));
    slider.dispatchEvent(new InputEvent("input", { bubbles: true }));
    return (await settled()) - start;
  },
};

declare global {
  interface Window {
    probe: typeof probe;
    awaited: Promise<number>;
  }
}
window.probe = probe;

export {};
