/** The controls that change the chosen block of a pure file. */

import { FULL_CONTRAST, LEVEL } from "../src/model/code.mjs";
import { element, input, make } from "./dom.mjs";
import { Edits } from "./edits.mjs";
import { figure, ISOMETRIES } from "./wording.mjs";

/** @import { Editable, Scale } from "./edits.mjs" */
/** @import { Inspector } from "./inspector.mjs" */
/** @import { Point } from "./stage.mjs" */

/** A file's domains lie on even pixels. */
const DOMAIN_STEP = 2;

export class Editor {
  /**
   * @param {Editable[]} planes whose tables it changes
   * @param {Inspector} inspector which chooses the block
   * @param {() => void} onEdit
   */
  constructor(planes, inspector, onEdit) {
    this.edits = new Edits(planes);
    this.inspector = inspector;
    this.onEdit = onEdit;
    inspector.onShow = () => this.show();
    element("isometry").replaceChildren(
      ...ISOMETRIES.map((name, number) => make("option", { value: number }, `${number}: ${name}`)),
    );
    this.listen();
  }

  listen() {
    const { edits } = this;
    const number = (/** @type {string} */ id) => Number(input(id).value);
    const finish = () => edits.finish();
    // A slider's whole way is one edit, which ends when it is let go.
    input("contrast").oninput = () =>
      this.edit((...at) => edits.setContrast(...at, number("contrast") * FULL_CONTRAST));
    input("brightness").oninput = () =>
      this.edit((...at) => edits.setBrightness(...at, number("brightness") * LEVEL));
    input("contrast").onchange = input("brightness").onchange = finish;
    input("isometry").onchange = () => {
      this.edit((...at) => edits.setIsometry(...at, number("isometry")));
      finish();
    };
    input("domain-x").onchange = input("domain-y").onchange = () => {
      if (input("domain-x").value && input("domain-y").value) {
        this.edit((...at) => edits.moveDomain(...at, number("domain-x"), number("domain-y")));
      }
      finish();
      this.show();
    };
    element("raise").onclick = () => {
      this.edit(() => edits.raiseContrasts());
      finish();
    };
    element("undo").onclick = () => this.undo();
  }

  /** @param {(plane: number, index: number) => void} change */
  edit(change) {
    const { inspector } = this;
    if (!inspector.block) return;
    change(inspector.plane, inspector.index);
    inspector.hold(true);
    inspector.refresh();
    this.onEdit();
  }

  undo() {
    if (this.edits.count) this.edit(() => this.edits.undo());
  }

  /** Whether the chosen block has a domain that can be moved. */
  get hasDomain() {
    return this.inspector.block?.domain === "shrunk";
  }

  /** @param {Point} corner in pixels of the picture */
  dragDomain({ x, y }) {
    const { reduction } = this.inspector.table.layout;
    this.edit((...at) => this.edits.moveDomain(...at, x / reduction, y / reduction));
  }

  /** @type {(dx: number, dy: number) => void} */
  nudgeDomain(dx, dy) {
    const { block } = this.inspector;
    if (!block || !this.hasDomain) return;
    const [x, y] = [block.domainX + DOMAIN_STEP * dx, block.domainY + DOMAIN_STEP * dy];
    this.edit((...at) => this.edits.moveDomain(...at, x, y));
    this.edits.finish();
  }

  /** Set the controls to the chosen block. */
  show() {
    const { edits, hasDomain } = this;
    const { block, plane, index } = this.inspector;
    if (!block) return;
    showSlider("contrast", block.contrast, edits.contrasts(plane, index), FULL_CONTRAST, 2);
    showSlider("brightness", block.brightness ?? 0, edits.brightnesses(plane, index), LEVEL, 1);
    const values = {
      isometry: block.isometry,
      "domain-x": block.domainX,
      "domain-y": block.domainY,
    };
    for (const [id, value] of Object.entries(values)) {
      Object.assign(input(id), { value: hasDomain ? value : "", disabled: !hasDomain });
    }
    // A button that is disabled outright would lose the keyboard's focus.
    element("undo").ariaDisabled = `${!edits.count}`;
    element("unedited").hidden = !edits.count;
  }
}

/** @type {(id: string, value: number, scale: Scale, unit: number, digits: number) => void} */
function showSlider(id, value, { min, max, step }, unit, digits) {
  Object.assign(input(id), {
    min: min / unit,
    max: max / unit,
    step: step / unit,
    value: value / unit,
  });
  element(`${id}-value`).textContent = figure(value / unit, digits);
}
