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
 * @typedef {Record<string, string>} Values by the name of the field
 *
 * @typedef {object} Question
 * @property {string} [subject] the monitor that it is about
 * @property {string} title
 * @property {string} text
 * @property {[heading: string, text: string][]} [items] the things that it covers
 * @property {Field[]} [fields]
 * @property {Values} [values] that the fields begin with
 * @property {string} [error] that it begins with
 * @property {string} confirm the label of the button
 * @property {(values: Values) => Promise<void>} answer a failure is shown in the dialog
 */

/** @extends {Component<{question: Question, onClose: () => void}, {busy: boolean, error: string}>} */
export class Dialog extends Component {
  state = { busy: false, error: this.props.question.error ?? "" };
  /** @type {import("./preact.module.js").RefObject<HTMLDialogElement>} */
  element = createRef();

  componentDidMount() {
    this.element.current?.showModal();
  }

  /** @param {Event} event */
  async submit(event) {
    event.preventDefault();
    if (this.state.busy) return;
    const form = new FormData(/** @type {HTMLFormElement} */ (event.target));
    const { fields = [], answer } = this.props.question;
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
      {
        ref: this.element,
        onCancel: (/** @type {Event} */ event) => (event.preventDefault(), onClose()),
        "aria-labelledby": "subject question",
      },
      h(
        "form",
        { onSubmit: (/** @type {Event} */ event) => void this.submit(event) },
        h(
          "header",
          null,
          h("p", { id: "subject", class: "name" }, question.subject),
          h("h2", { id: "question" }, question.title),
        ),
        question.items &&
          h(
            "ul",
            { tabIndex: 0, "aria-label": "What this covers" },
            question.items.map(([heading, text]) =>
              h("li", null, h("strong", null, heading), text),
            ),
          ),
        h("p", null, question.text),
        question.fields?.map(({ label, ...input }, place) =>
          h(
            "label",
            null,
            label,
            h("input", {
              maxLength: 500,
              autocapitalize: "none",
              autofocus: place === 0,
              defaultValue: question.values?.[input.name] ?? "",
              ...input,
            }),
          ),
        ),
        h("p", { class: "note", role: "status" }, this.state.busy && "Waiting for the server…"),
        h("p", { class: "error", role: "alert" }, this.state.error),
        h(
          "div",
          { class: "tools" },
          button(this.state.busy ? "Close" : "Cancel", onClose),
          h("button", { class: "primary", "aria-disabled": this.state.busy }, question.confirm),
        ),
      ),
    );
  }
}
