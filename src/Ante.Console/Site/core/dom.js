/**
 * An element of the page, which must be there and of this type.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`#${id} is not a ${type.name}`);
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className = '', ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * Touches the element only if it would change, which keeps a selection in it and spares the layout.
 * @param {Element | string} target An element or its id.
 * @param {string} text
 * @param {string} [className]
 */
export function write(target, text, className) {
  const element = typeof target === 'string' ? byId(target) : target;
  if (element.textContent !== text) element.textContent = text;
  if (className !== undefined && element.className !== className) element.className = className;
}

/**
 * @param {HTMLFormElement} form
 * @param {string} name
 */
export const fieldOf = (form, name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** Goes to a field, so that typing replaces what it holds. @param {HTMLInputElement} input */
export function enter(input) {
  input.focus();
  input.select();
}

/**
 * Shows a form's field with its label, or else hides it and leaves it out of what is sent.
 * @param {HTMLFormElement} form
 * @param {string} name
 * @param {boolean} isOffered
 */
export function offerField(form, name, isOffered) {
  const field = fieldOf(form, name);
  field.disabled = (field.closest('label') ?? field).hidden = !isOffered;
}

/**
 * Calls back with the fields that are filled in, and the value of the button that was pressed. The form is not sent again until the
 * answer has come, so a double click sends one order.
 * @param {HTMLFormElement} form
 * @param {(fields: Record<string, string>, button: string) => unknown} submit
 */
export function onSubmit(form, submit) {
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const fields = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]).filter(([, value]) => value);
    await whileBusy(form, () => submit(Object.fromEntries(fields), event.submitter?.getAttribute('value') ?? ''));
  });
  form.addEventListener('click', (event) => event.detail > 1 && event.target instanceof HTMLButtonElement && event.preventDefault());
  form.addEventListener('keydown', (event) => event.repeat && event.key === 'Enter' && event.preventDefault());
}

/**
 * Does some work unless the element's earlier work is still going on.
 * @param {HTMLElement} element
 * @param {() => unknown} work
 */
export async function whileBusy(element, work) {
  if (element.ariaBusy) return;
  element.ariaBusy = 'true';
  try {
    await work();
  } finally {
    element.ariaBusy = null;
  }
}

/**
 * Leaves a list alone unless its choices changed, since that would close it under the pointer.
 * @param {HTMLSelectElement} select
 * @param {[value: string, label: string][]} choices
 * @param {string} chosen
 */
export function offer(select, choices, chosen) {
  const isSame =
    choices.length === select.length &&
    choices.every(([value, label], i) => select.options[i]?.value === value && select.options[i].text === label);
  if (!isSame) select.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  if (select.value !== chosen) select.value = chosen;
}

/**
 * Makes a row of buttons into a choice of one.
 * @param {string} id
 * @param {(value: string) => void} choose
 * @returns {(chosen: string, isOffered?: (value: string) => boolean) => void} Shows which is chosen.
 */
export function tabs(id, choose) {
  const buttons = [...byId(id).querySelectorAll('button')];
  for (const button of buttons) button.addEventListener('click', () => choose(button.value));
  return (chosen, isOffered = () => true) => {
    for (const button of buttons) {
      button.ariaPressed = String(button.value === chosen);
      button.hidden = !isOffered(button.value);
    }
  };
}
