/** @import { Terminal } from '../core/terminal.js' */
import { fieldOf, make, onSubmit, typed, write } from '../core/dom.js';

/** The settings that take one of a few words. @type {Record<string, string[]>} */
const choices = { matching: ['ante', 'price-time', 'pro-rata'], handling: ['manual', 'auto'], 'self-trade': ['allow', 'prevent'] };

/** The chosen class's settings, by their names in a script. Only those that were changed are sent. @param {Terminal} terminal */
export function startSettings(terminal) {
  const [form, apply] = [typed('settings-form', HTMLFormElement), typed('apply-settings', HTMLButtonElement)];
  const edited = () => /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([...form.querySelectorAll('.edited')]);
  let shown = '';

  apply.hidden = !terminal.isOperator;
  form.addEventListener('input', ({ target }) => {
    if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement)
      target.classList.toggle('edited', target.value !== terminal.frame.class?.settings[target.name]);
    apply.disabled = edited().length === 0;
  });
  onSubmit(form, async () => {
    const inputs = edited();
    const changes = Object.fromEntries(inputs.map((input) => [input.name, input.value.trim()]));
    if (!(await terminal.send({ command: 'class', id: shown, ...changes }))) return;
    for (const input of inputs) input.classList.remove('edited');
  });

  terminal.onFrame((frame) => {
    const { id = '', settings = {} } = frame.class ?? {};
    if (id !== shown) {
      const inputOf = (/** @type {string} */ name) =>
        choices[name]
          ? Object.assign(make('select', '', ...choices[name].map((word) => new Option(word))), { name, disabled: !terminal.isOperator })
          : Object.assign(make('input'), { name, required: true, readOnly: !terminal.isOperator });
      const names = Object.keys(settings).sort((a, b) => Number(b === 'matching') - Number(a === 'matching'));
      form.replaceChildren(...names.map((name) => make('label', '', name, inputOf(name))));
      write('settings-class', (shown = id));
    }

    for (const [name, value] of Object.entries(settings)) {
      const input = fieldOf(form, name);
      if (!input.classList.contains('edited') && input.value !== value) input.value = value;
    }

    apply.disabled = edited().length === 0;
  }, 'operator');
}
