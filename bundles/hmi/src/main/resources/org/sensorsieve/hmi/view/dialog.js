// @ts-check
// A question that must be answered before a change is sent.
import { Component, createRef, h } from "./preact.module.js";
import { explain } from "./api.js";
import { button } from "./parts.js";

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {string} [type]
 * @property {string} [autocomplete]
 * @property {boolean} [required]
 *
 * @typedef {object} Question
 * @property {string} title
 * @property {string} text
 * @property {Field[]} fields
 * @property {string} confirm the label of the button
 * @property {(values: Record<string, string>) => Promise<void>} answer a failure is shown in the dialog
 */

/** @extends {Component<{question: Question, onClose: () => void}, {busy: boolean, error: string}>} */
export class Dialog extends Component {
  state = { busy: false, error: "" };
  /** @type {import("./preact.module.js").RefObject<HTMLDialogElement>} */
  element = createRef();

  componentDidMount() {
    this.element.current?.showModal();
  }

  /** Closing, unlike removing, gives the focus back to where it was. */
  componentWillUnmount() {
    this.element.current?.close();
  }

  /** @param {Event} event */
  async submit(event) {
    event.preventDefault();
    if (this.state.busy) return;
    const form = new FormData(/** @type {HTMLFormElement} */ (event.target));
    const { fields, answer } = this.props.question;
    this.setState({ busy: true, error: "" });
    try {
      await answer(Object.fromEntries(fields.map(({ name }) => [name, `${form.get(name)}`])));
    } catch (error) {
      this.setState({ busy: false, error: explain(error) });
    }
  }

  render() {
    const { question, onClose } = this.props;
    return h(
      "dialog",
      { ref: this.element, onCancel: onClose, "aria-labelledby": "question" },
      h(
        "form",
        { onSubmit: (/** @type {Event} */ event) => void this.submit(event) },
        h("h2", { id: "question" }, question.title),
        h("p", null, question.text),
        question.fields.map(({ label, ...input }) =>
          h("label", null, label, h("input", { maxLength: 500, autocapitalize: "none", ...input })),
        ),
        h("p", { class: "error", role: "alert" }, this.state.error),
        h(
          "div",
          { class: "tools" },
          button("Cancel", onClose),
          h("button", { class: "primary", "aria-disabled": this.state.busy }, question.confirm),
        ),
      ),
    );
  }
}
