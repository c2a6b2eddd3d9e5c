import { byId, make, typed, write } from './dom.js';

/**
 * Asks whether to send a command that looks like a slip. Enter and Escape both say no.
 * @param {Question} question
 * @returns {Promise<boolean>}
 */
export function askFirst({ title, reasons }) {
  const dialog = typed('question', HTMLDialogElement);
  write('question-title', title);
  byId('question-reasons').replaceChildren(...reasons.map((reason) => make('li', '', reason)));
  byId('send-anyway').onclick = (event) => event.detail < 2 && dialog.close('send');
  byId('do-not-send').onclick = () => dialog.close();
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === 'send')));
}
