import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

export const LAPTOP = { viewport: { width: 1280, height: 800 }, colorScheme: 'light' };
/** What a small phone shows of a page, between its browser's own bars. */
export const PHONE = { viewport: { width: 375, height: 667 }, colorScheme: 'dark' };

const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Besides contrast, the rules whose outcome a style sheet can change. The others need only one device. */
const RULES_OF_LAYOUT = ['scrollable-region-focusable', 'button-name', 'link-name', 'page-has-heading-one'];

/** The pairings of text and background that have passed. Contrast is by far the costliest rule. */
const looksChecked = new Set();

export const settled = (page) =>
  page.waitForFunction(() => document.querySelector('h1') && !document.querySelector('.loading, [aria-busy=true]'));

/** Runs in the page. */
async function check({ rules, known }) {
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const backdropOf = (element) => {
    if (!element) return '';
    const { backgroundColor, opacity } = getComputedStyle(element);
    const clear = backgroundColor === 'rgba(0, 0, 0, 0)' && opacity === '1';
    return (clear ? '' : `${backgroundColor}*${opacity} `) + backdropOf(element.parentElement);
  };
  const looks = new Map();
  for (const element of (document.querySelector('dialog') ?? document.body).querySelectorAll('*')) {
    const hasText =
      element.matches('input, select, textarea') || [...element.childNodes].some((node) => node.data?.trim());
    if (!hasText || !element.checkVisibility() || element.closest('svg, option, [aria-hidden]')) continue;
    const { color, fontSize } = getComputedStyle(element);
    const look = `${color} ${parseFloat(fontSize) > 18} ${backdropOf(element)}`;
    if (!known.includes(look) && !looks.has(look)) looks.set(look, element);
  }

  const shapeOf = (element) => `${element.tagName}.${element.className}(${[...element.children].map(shapeOf)})`;
  const repeats = [...document.querySelectorAll('tbody tr + tr, li + li')].filter(
    (item) => shapeOf(item) === shapeOf(item.previousElementSibling),
  );
  const options = { iframes: false, preload: false, resultTypes: ['violations'] };
  const which = rules ? { runOnly: rules } : { rules: { 'color-contrast': { enabled: false } } };
  const { violations } = await window.axe.run({ exclude: repeats }, { ...options, ...which });
  if (looks.size > 0) {
    const contrast = await window.axe.run([...looks.values()], { ...options, runOnly: ['color-contrast'] });
    violations.push(...contrast.violations);
  }
  return {
    looks: [...looks.keys()],
    violations: violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    overflow: Math.max(
      ...[...document.querySelectorAll('html, dialog')].map((box) => box.scrollWidth - box.clientWidth),
    ),
  };
}

/**
 * Checks the view on a dark phone and a light laptop: axe finds nothing, and nothing scrolls sideways. `onPhone` can
 * check more. With SCREENSHOTS naming a folder, it also saves both there.
 */
export async function inspect(page, name, onPhone) {
  await settled(page);
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axeSource);
  for (const [device, { viewport, colorScheme }] of Object.entries({ phone: PHONE, laptop: LAPTOP })) {
    await Promise.all([page.setViewportSize(viewport), page.emulateMedia({ colorScheme })]);
    const rules = device === 'phone' ? RULES_OF_LAYOUT : undefined;
    const { looks, ...found } = await page.evaluate(check, { rules, known: [...looksChecked] });
    if (process.env.SCREENSHOTS) {
      const fullPage = (await page.locator('dialog').count()) === 0;
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${device}.png`), fullPage });
    }
    expect({ name, device, ...found }).toEqual({ name, device, violations: [], overflow: 0 });
    for (const look of looks) looksChecked.add(look);
    if (device === 'phone') await onPhone?.();
  }
}
