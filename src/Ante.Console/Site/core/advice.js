import { words } from './format.js';

/** @type {Record<string, string>} */
const advice = {
  'already-open': 'this cannot change while a series of the class is open',
  'bad-date': 'a new day must be later than this one, and under a calendar in turn or forced; a last day cannot be past',
  'bad-legs': 'a spread has 2 to 8 series, with ratios in lowest terms and none over three times another',
  'bad-order-type': 'these terms do not go together, or this class or role does not take them',
  'bad-setting': 'a value is out of range, or does not go with the class’s matching',
  'beyond-limit': 'the price is worse than the order’s limit',
  collar: 'the limit is further through the market than the collar allows',
  frozen: 'the series waits for the specialist’s price',
  'max-qty': 'the order is larger than this class or member allows',
  'max-value': 'the order is worth more than this class or member allows',
  'no-better-away': 'no better away market is within the order’s limit',
  'not-assigned': 'this member is not assigned to the class',
  'off-tick': 'the price is not a multiple of the class’s tick, or for a spread of a cent',
  'outside-abbo': 'execute at the far side of the ABBO, or strictly inside it',
  'outside-band': 'the price is outside the away market',
  'too-small': 'each side of a quote needs a size, and under the ante matching 10 contracts or more',
  'too-wide': 'the quote is wider than the legal width',
  'underlying-not-open': 'a rotation needs an underlying that is open, or has closed',
};

/** The way out of the rejections that people at a screen meet most. @param {string} reason */
export const adviceOn = (reason) => advice[reason] ?? words(reason);
