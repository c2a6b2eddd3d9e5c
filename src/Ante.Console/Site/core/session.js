import { ask, causeOf } from './api.js';
import { byId, fieldOf, onSubmit, typed, write } from './dom.js';
import { sentence } from './format.js';

// Session storage belongs to one tab, so two tabs can be two members.
const userKey = 'ante-user';
const noticeKey = 'ante-notice';

/** Whoever the link names, or whoever this tab signed in as, or else whoever fills in the form. @returns {Promise<User>} */
export async function signIn() {
  const key = /^#key=(.*)/.exec(location.hash)?.[1];
  const known = sessionStorage.getItem(userKey);
  if (key === undefined && known) return JSON.parse(known);

  write('sign-in-problem', sessionStorage.getItem(noticeKey) ?? '');
  sessionStorage.removeItem(noticeKey);
  if (key !== undefined) history.replaceState(null, '', location.pathname);
  const user = (key !== undefined && (await attempt({ key }))) || (await askForLogin());
  sessionStorage.setItem(userKey, JSON.stringify(user));
  return user;
}

/** Starts the page afresh, so that nothing of the session is left in it. @param {string} notice */
export function forgetSession(notice = '') {
  if (!sessionStorage.getItem(userKey)) return;
  sessionStorage.removeItem(userKey);
  sessionStorage.setItem(noticeKey, notice);
  location.reload();
}

/** @param {object} credentials */
async function attempt(credentials) {
  try {
    return /** @type {User} */ (await ask('POST', 'session', { body: credentials }));
  } catch (failure) {
    write('sign-in-problem', sentence(causeOf(failure)), 'bad');
    return undefined;
  }
}

/** @returns {Promise<User>} */
function askForLogin() {
  const form = typed('sign-in', HTMLFormElement);
  form.hidden = false;
  byId('loading').hidden = true;
  fieldOf(form, 'user').focus();
  return new Promise((resolve) =>
    onSubmit(form, async (credentials) => {
      write('sign-in-problem', 'Signing in, and loading the market…', 'dim');
      const user = await attempt(credentials);
      if (!user) return;
      form.reset();
      byId('sign-in').hidden = true;
      resolve(user);
    }),
  );
}
