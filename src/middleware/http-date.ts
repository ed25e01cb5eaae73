const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** `Sun, 06 Nov 1994 08:49:37 GMT`, or as RFC 850 had it, `Sunday, 06-Nov-94 08:49:37 GMT`. */
const DAY_FIRST = /^[a-z]+, (\d\d?)[ -]([a-z]{3})[ -](\d{4}|\d\d) (\d\d:\d\d:\d\d) GMT$/i;
/** C's `asctime`: `Sun Nov  6 08:49:37 1994`. It names no zone, and means GMT. */
const MONTH_FIRST = /^[a-z]{3} ([a-z]{3}) +(\d\d?) (\d\d:\d\d:\d\d) (\d{4})$/i;

/**
 * Reads the three date formats of RFC 9110, in milliseconds since 1970. `Date.parse` would take `asctime` for local
 * time, and need not know the older two at all.
 */
export function parseHttpDate(text: string): number | undefined {
  const fields = DAY_FIRST.exec(text.replace(MONTH_FIRST, 'Day, $2 $1 $4 $3 GMT'));
  if (!fields) return parseOtherDate(text);

  const [, day = '', monthName = '', year = '', time = ''] = fields;
  const month = MONTHS.indexOf(monthName.toLowerCase());
  const [hours, minutes, seconds] = time.split(':').map(Number);
  return month < 0 ? undefined : Date.UTC(fullYear(year), month, Number(day), hours, minutes, seconds);
}

/** Two digits mean the latest such year that is at most 50 years ahead. */
function fullYear(digits: string): number {
  if (digits.length === 4) return Number(digits);
  const latest = new Date().getUTCFullYear() + 50;
  return latest - ((latest - Number(digits)) % 100);
}

/** Some servers send ISO 8601. The time of day is asked for because `Date.parse` finds a date in almost any number. */
function parseOtherDate(text: string): number | undefined {
  const time = /\d\d:\d\d:\d\d/.test(text) ? Date.parse(text) : NaN;
  return Number.isNaN(time) ? undefined : time;
}
