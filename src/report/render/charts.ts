// Charts in plain HTML, so that the page needs no script, their text can be selected, and they fit a phone.
import type { MupStatus } from '../../coverage/statuses/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import type { ReportedLevel } from '../content.js';
import { type Markup, markup } from './markup.js';
import { type Bar, type BarChart, STATUS_WORDS } from './parts.js';

const STATUSES = Object.keys(STATUS_WORDS) as MupStatus[];

const percent = (share: number): string => `${(100 * Math.min(Math.max(share, 0), 1)).toFixed(2)}%`;

function drawing({ length, interval }: Bar): Markup | string {
  if (!interval) return length > 0 ? markup`<i class="fill" style="width:${percent(length)}"></i>` : '';
  const [low, high] = interval;
  return markup`<i class="interval" style="left:${percent(low)};right:${percent(1 - high)}"></i><i class="dot" style="left:${percent(length)}"></i>`;
}

export function barChart({ bars, marks = [], caption }: BarChart): Markup {
  const lines = marks.map((at) => markup`<i class="mark" style="left:${percent(at)}"></i>`);
  const rows = bars.map(
    (bar) =>
      markup`<div class="row${bar.alert ? ' alert' : ''}"><span>${bar.label}</span><span class="track" aria-hidden="true">${drawing(bar)}${lines}</span><span>${bar.text}</span></div>\n`,
  );
  return markup`<figure class="bars">${rows}${caption ? markup`<figcaption>${caption}</figcaption>` : ''}</figure>\n`;
}

export function levelsChart(levels: readonly ReportedLevel[]): Markup {
  const most = Math.max(...levels.map(({ mupCount }) => mupCount));
  const bars = levels.map(({ level, mupCount, statuses }) => {
    const present = STATUSES.filter((status) => statuses[status] > 0);
    const parts = present.map((status) => `${STATUS_WORDS[status].toLowerCase()} ${formatCount(statuses[status])}`);
    return markup`<div>${countOf(level, 'attribute')}</div><div>
<div class="bar" style="width:${percent(mupCount / most)}">${present.map((status) => markup`<i class="${status}" style="flex:${statuses[status]}"></i>`)}</div>
<div class="parts"><b>${countOf(mupCount, 'gap')}</b>: ${parts.join(', ')}</div></div>`;
  });
  const legend = STATUSES.map((status) => markup`<span><i class="${status}"></i>${STATUS_WORDS[status]}</span>`);
  return markup`<figure class="levels" aria-label="Gaps by level">${bars}<figcaption class="legend">${legend}</figcaption></figure>\n`;
}
