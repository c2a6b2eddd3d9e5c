// The JSON that the console's server writes. Times are milliseconds since 1970, and a price of 0 means none.

type Side = 'buy' | 'sell';
type Phase = 'closed' | 'pre-open' | 'open' | 'halted' | 'rotation';
type Role = 'broker' | 'floor-broker' | 'trader' | 'specialist' | 'official' | 'feed' | 'operator';
type Party = 'customer' | 'specialist' | 'trader' | 'firm' | 'anyone';
type Greek = 'delta' | 'gamma' | 'theta' | 'vega';
type Page = 'market' | 'specialist' | 'operator' | 'replay';

/** A command with the keys of a script, such as `{ command: 'cancel', id: '7' }`. */
type Command = { command: string } & Record<string, string | number | undefined>;
type Place = { seq: number } | { trade: number } | { time: number };

interface User {
  token: string;
  member: string;
  role: Role;
  mayReplay: boolean;
}
interface Choice {
  page: Page;
  class: string;
  series: string;
  member: string;
  tape: 'series' | 'class' | 'spreads';
}
/** What a frame is to bring besides the choice: greeks for some expiries, and the strategy and payoff of some legs. */
interface Wants {
  expiries: string;
  legs: string;
  payoff: string;
}
/** What a ticket holds. `cost` is for one share of one unit, and is negative for a credit. */
interface Draft {
  legs: Leg[];
  qty?: number;
  cost?: number;
}
interface Question {
  title: string;
  reasons: string[];
}
interface Outcome {
  text: string;
  rejected?: string;
  isShort: boolean;
  question?: Question;
}

interface Frame {
  problem?: string;
  now: number;
  utcOffset: number;
  today?: string;
  historyFrom?: number;
  class?: { id: string; underlying?: string; price: number; previous: number; isQuoteAssistOff: boolean; settings: Record<string, string> };
  chain?: { listing: string; version: number; classes?: string[]; spreadClasses?: string[]; rows: ChainRow[] };
  greeks?: Record<string, Greeks>;
  own?: Record<string, Own>;
  strategies?: Strategy[];
  strategy?: Strategy;
  payoff?: Payoff;
  positions?: { lines: PositionLine[]; open: number; omitted: number; unrealized: number; realized: number; since?: number };
  series?: { row: ChainRow; trades: Print[]; quotes: { time: number; bid: number; ask: number }[]; depth?: Depth };
  tape: Print[];
  members: Member[];
  blotter?: Blotter;
  desk?: { parked: ParkedLine[]; parkedCount: number; rotation: RotationLine[]; rotationCount: number };
  operator?: { classes: ClassLine[]; alerts: AlertLine[]; daemon?: { status: DaemonStatus; samples: Sample[] }; rulesVersion?: number };
  replay?: Replay;
}

interface Prices {
  bid: number;
  bidSize: number;
  ask: number;
  askSize: number;
}
interface ChainRow extends Prices {
  series: string;
  phase: Phase;
  last: number;
  previous: number;
  volume: number;
}
interface Greeks {
  iv?: number;
  delta: number;
  gamma: number;
  theta: number;
  vega: number;
}
interface Own extends Record<Side, number> {
  position: number;
}
interface Leg {
  series: string;
  side: Side;
  ratio: number;
}
interface Strategy extends Prices {
  legs: Leg[];
}
interface Payoff {
  of: string;
  expiry: string;
  cost: number;
  callsHeld: number;
  points: { spot: number; atExpiry: number; today?: number }[];
}
interface PositionLine {
  class: string;
  series: string;
  account?: string;
  qty: number;
  avgPrice: number;
  mark: number;
  unrealized: number;
  realized: number;
  greeks?: Greeks;
  isExpired: boolean;
}
interface Print {
  trade: number;
  seq: number;
  time: number;
  series: string;
  price: number;
  qty: number;
  condition: string;
  isBusted: boolean;
  isAdjusted: boolean;
}
interface Level extends Record<Party, number> {
  price: number;
}
interface Resting {
  member: string;
  id: string;
  series: string;
  side: Side;
  place: string;
  price: number;
  qty: number;
  account: string;
}
interface Depth {
  isPublic: boolean;
  awayBid: number;
  awayAsk: number;
  bids: Level[];
  asks: Level[];
  waiting: Resting[];
  legs?: { member: string; id: string }[];
}
interface Member {
  id: string;
  role: Role;
  isKilled: boolean;
  posts: { class: string; status: string; atPost: boolean }[];
}

interface OrderLine {
  n: number;
  time?: number;
  id: string;
  series: string;
  side: Side;
  price: number;
  stop: number;
  tif: string;
  account: string;
  leaves: number;
  filled: number;
  status: string;
  reason?: string;
  legs?: Leg[];
  terms?: { expires?: string; postOnly: boolean; iso: boolean; display?: number; directed: string };
}
interface FillLine {
  n: number;
  time: number;
  fill: { id: string; series: string; side: Side; trade: number; price: number; qty: number; rule: string };
  isLeg: boolean;
}
interface QuoteLine extends Prices {
  series: string;
}
interface MessageLine {
  n: number;
  time: number;
  text: string;
}
interface Blotter {
  member: string;
  orders: OrderLine[];
  liveOrders: number;
  quotes: QuoteLine[];
  liveQuotes: number;
  fills: FillLine[];
  messages: MessageLine[];
}

interface ParkedLine {
  order: Resting;
  abbo: Prices;
  awayBid: number;
  awayAsk: number;
  deadline?: number;
  reason?: string;
}
interface RotationLine {
  series: string;
  phase: Phase;
  price: number;
  qty: number;
  imbalance: number;
  side?: Side;
  passedOver?: string;
}

interface ClassLine {
  id: string;
  matching: string;
  handling: string;
  underlying?: string;
  price: number;
  lastPrice: number;
  phases: Partial<Record<Phase, number>>;
}
interface AlertLine {
  n: number;
  time: number;
  text: string;
  isUrgent: boolean;
  toApprove?: string;
}
interface Sample {
  time: number;
  inputs: number;
  events: number;
  p50: number;
  p99: number;
}
interface Connection {
  user: string;
  member: string;
  role: Role;
  address: string;
  stream: number;
  since: string;
  inputs: number;
  backlogBytes: number;
  isBehind: boolean;
}
interface DaemonStatus {
  role: string;
  seq: number;
  ringDepth: number;
  journalLag: number;
  nextDay?: string;
  latestRulesVersion?: number;
  warnings?: string[];
  connections: Connection[];
}

interface Replay {
  first: number;
  last: number;
  seq: number;
  input?: string;
  events: string[];
  tradeBefore?: number;
  tradeAfter?: number;
  activity: number[];
}

interface Stake {
  who: string;
  id: string;
  party: Party;
  side: Side;
  size: number;
  filled: number;
  rule?: string;
}
interface Division {
  side: Side;
  price: number;
  qty: number;
  matching: string;
  parityWeight: number;
  isTrial: boolean;
  stakes: Stake[];
  arithmetic: string[];
}
interface TradedSpread {
  who: string;
  id: string;
  units: number;
  limit?: number;
  netPrice: number;
  isWithLegBooks: boolean;
  legs: (Leg & { trade: number; price: number })[];
  arithmetic: string[];
}
interface Explanation {
  trade: { number: number; series: string; price: number; qty: number; condition: string };
  time: string;
  rulesVersion: number;
  cause?: string;
  spread?: TradedSpread;
  divisions: Division[];
  fills: Stake[];
  sequels: string[];
}
