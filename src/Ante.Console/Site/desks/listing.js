/** @import { Terminal } from '../core/terminal.js' */
import { byId, enter, fieldOf, offerField, onSubmit, typed, write } from '../core/dom.js';

/** Lists the strikes of one expiry, and their class too if it is new. @param {Terminal} terminal */
export function startListing(terminal) {
  const [dialog, form] = [typed('listing', HTMLDialogElement), typed('listing-form', HTMLFormElement)];

  function draw() {
    const name = fieldOf(form, 'class').value.trim().toUpperCase();
    offerField(form, 'matching', name !== '' && !terminal.frame.operator?.classes.some(({ id }) => id === name));
  }

  byId('list-series').hidden = !terminal.isOperator;
  byId('list-series').addEventListener('click', () => {
    fieldOf(form, 'class').value = terminal.choice.class;
    fieldOf(form, 'expiry').min = terminal.frame.today ?? '';
    write('listing-problem', '');
    draw();
    dialog.showModal();
    enter(fieldOf(form, 'class'));
  });
  byId('close-listing').addEventListener('click', () => dialog.close());
  form.addEventListener('input', draw);
  onSubmit(form, async (fields) => {
    const name = fields.class?.toUpperCase() ?? '';
    if (!(await terminal.post('listing', { ...fields, class: name }, 'series')))
      return write('listing-problem', byId('outcome').textContent);
    dialog.close();
    terminal.choose({ class: name, series: '' });
  });
}
