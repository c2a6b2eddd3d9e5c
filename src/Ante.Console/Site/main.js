import { signIn } from './core/session.js';
import { startShell } from './core/shell.js';
import { Terminal } from './core/terminal.js';
import { startHealth } from './desks/health.js';
import { startOperator } from './desks/operator.js';
import { startReplay } from './desks/replay.js';
import { startSettings } from './desks/settings.js';
import { startSpecialist } from './desks/specialist.js';
import { startBlotter } from './market/blotter.js';
import { startChain } from './market/chain.js';
import { startExplanation } from './market/explanation.js';
import { startSeries } from './market/series.js';
import { startTape } from './market/tape.js';
import { startTickets } from './market/tickets.js';

// Pasting a link into an open tab changes only the fragment, which loads nothing.
addEventListener('hashchange', () => location.reload());

const terminal = new Terminal(await signIn());
const goTo = startShell(terminal);
const explain = startExplanation(terminal, goTo);
startChain(terminal, startTickets(terminal));
startSeries(terminal, explain);
startTape(terminal, explain);
startBlotter(terminal, explain);
startSpecialist(terminal);
startOperator(terminal);
startSettings(terminal);
startHealth(terminal);
startReplay(terminal);
await terminal.run();
