/** Playing and stepping through the rounds, and the chart of how much each one changed. */

import { coalesced } from "./client.mjs";
import { chosen, element, input, make, radio } from "./dom.mjs";
import { GAIN } from "./images.mjs";
import { figure } from "./wording.mjs";

/** @import { Client } from "./client.mjs" */
/** @import { Frame, View } from "./worker.mjs" */

/** Milliseconds that a round is shown: long while it changes the picture, and then short. */
const PAUSES = { visible: 750, slight: 110 };
const VISIBLE_CHANGE = 1;
/** The range of the chart's log scale, in gray levels, and its least count of bars. */
const CHART = { low: 0.001, high: 100, slots: 16 };
/** @type {Record<View, string[]>} What is said over the left and the right side of the stage. */
const TAGS = {
  picture: ["", ""],
  change: [`What this round changed, ×${GAIN}`, ""],
  original: ["fic", "Original"],
  jpeg: ["fic", "JPEG"],
  error: [`Error of fic, ×${GAIN}`, `Error of JPEG, ×${GAIN}`],
};

export class Player {
  /** The round that is wanted. Infinity is the last, whichever that is. */
  round = 0;
  shown = 0;
  /** The last round, once it is known. */
  last = Infinity;
  playing = false;
  timer = 0;
  /** Counts the seeds, so that a frame from an earlier one is not taken for this one's. */
  run = 0;

  /**
   * @param {Client} client
   * @param {(frame: Frame) => Promise<void>} onFrame
   */
  constructor(client, onFrame) {
    this.client = client;
    this.onFrame = onFrame;
    element("first").onclick = () => this.goTo(0);
    element("back").onclick = () => this.step(-1);
    element("play").onclick = () => this.toggle();
    element("forward").onclick = () => this.step(1);
    element("last").onclick = () => this.goTo(Infinity);
    input("scrub").oninput = () => this.goTo(input("scrub").valueAsNumber);
    element("views").onchange = () => this.refresh();
    // Only the finished picture is smoothed, so that is where the switch can be seen to work.
    input("smooth").onchange = () => {
      if (chosen("view") === "change") radio("view", "picture").checked = true;
      this.goTo(Infinity);
    };
  }

  /** @param {"gray" | "noise" | Blob} seed */
  async startFrom(seed) {
    await this.client.call("startFrom", seed);
    this.run++;
    this.last = Infinity;
    this.round = 0;
  }

  /** @param {number} round */
  goTo(round) {
    this.setPlaying(false);
    this.round = Math.min(Math.max(round, 0), this.last);
    this.refresh();
  }

  /** @param {number} rounds */
  step(rounds) {
    this.goTo((this.round < Infinity ? this.round : this.shown) + rounds);
  }

  toggle() {
    if (this.playing) this.setPlaying(false);
    else this.play();
  }

  play() {
    if (this.round >= this.last) this.round = 0;
    this.setPlaying(true);
    this.refresh();
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.timer);
    this.playing = playing;
    element("play").ariaLabel = element("play").title = playing ? "Pause" : "Play";
  }

  refresh = coalesced(async () => {
    const started = performance.now();
    element("stage").ariaBusy = "true";
    try {
      // A large picture takes many turns, in which the reader may think better of it.
      for (;;) {
        const { arrived, round } = await this.client.call("approach", this.round);
        if (arrived) break;
        element("busy").textContent = `Decoding round ${round}…`;
      }
      const { run } = this;
      const view = /** @type {View} */ (chosen("view"));
      const frame = await this.client.call("frame", view, input("smooth").checked);
      if (run !== this.run) return;
      if (frame.finished) {
        this.last = frame.round;
        this.round = Math.min(this.round, this.last);
      }
      this.shown = frame.round;
      this.describe(frame, view);
      await this.onFrame(frame);
      if (this.playing && frame.round === this.round) this.playOn(frame, started);
    } finally {
      element("stage").ariaBusy = "false";
      element("busy").textContent = "Decoding…";
    }
  });

  /**
   * @param {Frame} frame
   * @param {number} started when it was asked for
   */
  playOn({ round, finished, changes }, started) {
    this.setPlaying(!finished);
    if (finished) return;
    const pause = changes[round - 1] < VISIBLE_CHANGE ? PAUSES.slight : PAUSES.visible;
    const next = () => {
      this.round = round + 1;
      this.refresh();
    };
    this.timer = setTimeout(next, pause - (round ? performance.now() - started : 0));
  }

  /**
   * @param {Frame} frame
   * @param {View} view
   */
  describe({ round, reach, finished, settled, changes, bitmaps }, view) {
    element("left-tag").textContent =
      TAGS[view][0] || (reach ? `Spreading within squares of ${reach}×${reach}` : "");
    element("right-tag").textContent = bitmaps.length > 1 ? TAGS[view][1] : "";
    element("round").textContent = `Round ${round}`;
    const change = changes[round - 1];
    let text = "no rule applied yet";
    if (round) text = `changed by ${figure(change, change < 0.1 ? 3 : change < 10 ? 1 : 0)} levels`;
    if (finished) text = settled ? "has settled" : "does not settle";
    element("change").textContent = text;
    input("first").disabled = input("back").disabled = round === 0;
    input("forward").disabled = input("last").disabled = finished;

    const heights = [0, ...changes].map(
      (each) => Math.log(each / CHART.low) / Math.log(CHART.high / CHART.low),
    );
    element("bars").replaceChildren(
      ...heights.map((height, at) => {
        const bar = make("i", { className: at === round ? "now" : at < round ? "past" : "" });
        bar.style.height = `${100 * Math.min(Math.max(height, 0), 1)}%`;
        return bar;
      }),
    );
    const slots = this.last < Infinity ? heights.length : Math.max(heights.length, CHART.slots);
    element("chart").style.cssText = `--known: ${heights.length}; --slots: ${slots}`;
    input("scrub").max = `${changes.length}`;
    if (round === this.round) input("scrub").value = `${round}`;
  }
}
