/** Playing and stepping through the rounds, and the chart of how much each one changed. */

import { coalesced } from "./client.mjs";
import { chosen, element, input, make, radio, setBusy } from "./dom.mjs";
import { GAIN } from "./images.mjs";
import { describeRound } from "./wording.mjs";

/** @import { Fields } from "../src/model/blocks.mjs" */
/** @import { Client } from "./client.mjs" */
/** @import { Frame, View } from "./worker.mjs" */

/** Milliseconds that a round is shown: long while it changes the picture, and then short. */
const PAUSES = { visible: 750, slight: 110 };
const VISIBLE_CHANGE = 1;
/** After an edit so many rounds are shown, briskly, and then the last. */
const FOLLOWED_ROUNDS = 6;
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

export const isMotionUnwanted = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

export class Player {
  /** The round that is wanted. Infinity is the last, whichever that is. */
  round = 0;
  shown = 0;
  /** The last round, once it is known. */
  last = Infinity;
  playing = false;
  /** Whether the rounds are those after an edit. */
  following = false;
  timer = 0;
  /** Counts the seeds, so that a frame from an earlier one is not taken for this one's. */
  run = 0;

  /**
   * @param {Client} client
   * @param {(frame: Frame, view: View, smoothed: boolean) => Promise<void>} onFrame
   * @param {{isDemonstration: boolean}} file whether a decoder would skip its early rounds
   */
  constructor(client, onFrame, { isDemonstration }) {
    this.client = client;
    this.isDemonstration = isDemonstration;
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

  /** @param {"gray" | "noise" | ImageBitmap} seed */
  async startFrom(seed) {
    await this.client.call("startFrom", seed);
    this.restart();
  }

  restart() {
    this.run++;
    this.last = Infinity;
    this.round = 0;
  }

  /**
   * Show the picture on its way to the attractor of other maps. This ends with its first frame.
   * @param {Fields[]} fields of each plane
   */
  async follow(fields) {
    this.setPlaying(false);
    this.restart();
    this.round = isMotionUnwanted() ? Infinity : 1;
    this.following = true;
    await this.client.call("edit", fields);
    this.setPlaying(this.round < Infinity);
    await this.refresh();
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
    this.following = false;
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
    setBusy("rounds", true);
    try {
      // A large picture takes many turns, in which the reader may think better of it.
      let run;
      for (;;) {
        run = this.run;
        const { arrived, round } = await this.client.call("approach", this.round);
        if (arrived) break;
        element("busy").textContent = `Decoding round ${round}…`;
      }
      const view = /** @type {View} */ (chosen("view"));
      const smoothed = input("smooth").checked;
      const frame = await this.client.call("frame", view, smoothed);
      if (run !== this.run) return;
      if (frame.finished) {
        this.last = frame.round;
        this.round = Math.min(this.round, this.last);
      }
      this.shown = frame.round;
      this.describe(frame, view);
      await this.onFrame(frame, view, smoothed);
      if (this.playing && frame.round === this.round) this.playOn(frame, started);
    } finally {
      setBusy("rounds", false);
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
    const isBrisk = this.following || changes[round - 1] < VISIBLE_CHANGE;
    const pause = isBrisk ? PAUSES.slight : PAUSES.visible;
    const next = () => {
      this.round = this.following && round >= FOLLOWED_ROUNDS ? Infinity : round + 1;
      this.refresh();
    };
    this.timer = setTimeout(next, pause - (round ? performance.now() - started : 0));
  }

  /**
   * @param {Frame} frame
   * @param {View} view
   */
  describe(frame, view) {
    const { round, reach, finished, converged, changes, pictures } = frame;
    element("left-tag").textContent =
      TAGS[view][0] ||
      (reach ? `A demonstration: spreading within squares of ${reach}×${reach}` : "");
    element("right-tag").textContent = pictures.length > 1 ? TAGS[view][1] : "";
    [element("round").textContent, element("change").textContent] = describeRound(
      frame,
      this.isDemonstration,
    );
    element("diverged").hidden = !finished || converged;
    element("inspector").classList.toggle("settled", converged);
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
