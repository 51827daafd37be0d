import { parseImportOptions } from '../../src/ingest/options.js';

const bare = (fields) => Object.assign(Object.create(null), fields);

test('null means left out, and text takes its stored form', () => {
  const input = bare({ attributes: [bare({ name: ' re\u0301gion ', bins: null })], append: null, delimiter: 'tab' });
  expect(JSON.stringify(parseImportOptions(input))).toBe('{"attributes":[{"name":"région"}],"delimiter":"\\t"}');
  expect(parseImportOptions(null)).toEqual({});
});

const attribute = (fields) => ({ attributes: [{ name: 'a', ...fields }] });

test.each([
  [[], /must be an object/],
  [{ atributes: [] }, /no field "atributes". Did you mean "attributes"\?/],
  [JSON.parse('{"__proto__":{"append":true}}'), /no field "__proto__"/],
  [{ attributes: [] }, /attributes must have at least one/],
  [{ attributes: ['sex'] }, /attributes\[0\] must be an object/],
  [{ attributes: [{}] }, /attributes\[0\]\.name is required/],
  [{ attributes: [{ name: 'a' }, { name: 'a ' }] }, /attributes has "a" twice/],
  [attribute({ values: ['x', 'x'] }), /attributes\[0\]\.values has "x" twice/],
  [attribute({ values: [1] }), /values\[0\] must be text/],
  [attribute({ values: ['a\0'] }), /values\[0\] has a NUL/],
  [attribute({ name: '\ud800' }), /name has a NUL or a broken Unicode/],
  [attribute({ bins: { cuts: [2, 2] } }), /bins\.cuts must rise/],
  [attribute({ bins: { cuts: [Infinity] } }), /cuts\[0\] must be a finite number/],
  [attribute({ bins: { cuts: [2], labels: ['x'] } }), /bins\.labels must have one label more/],
  [attribute({ bins: { cuts: [2], labels: ['x', 'X'] } }), /bins\.labels has "X" twice/],
  [attribute({ bins: { cuts: [2] }, groups: [{ label: 'g', values: ['x'] }] }), /both bins and groups/],
  [attribute({ groups: ['g', 'h'].map((label) => ({ label, values: ['x'] })) }), /groups has "x" twice/],
  [{ delimiter: '"' }, /delimiter must be a separator/],
  [{ encoding: 'klingon' }, /encoding must name an encoding/],
  [{ skipLines: -1 }, /skipLines must not be negative/],
  [{ decimalSeparator: ';' }, /decimalSeparator must be "." or ","/],
])('%j is refused', (input, message) => {
  expect(() => parseImportOptions(input)).toThrow(
    expect.objectContaining({ code: 'BAD_USER_INPUT', message: expect.stringMatching(message) }),
  );
});
