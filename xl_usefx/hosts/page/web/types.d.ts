// What passes between the screen and Python. Every text in a View is already in the user's language.

type Settings = Record<string, string>;
type Texts = Record<string, string>;

interface Chosen {
  name: string;
  key: number;
  bytes: ArrayBuffer;
  madeUp?: boolean;
}

/** All that the user has chosen. It is replaced and never changed, so that a step can be taken back. */
interface State {
  files: Chosen[];
  answers: Settings;
  typed: string;
  apart: boolean | null;
  group: string | null;
  month: number | null;
}

/** `Request` in request.py. */
interface Asked extends Omit<State, "files"> {
  files: string[];
  language: string;
  output: string;
  sample: string;
}

interface Job {
  request: Asked;
  added: Chosen[];
}

interface Reply {
  view?: View;
  file?: { name: string; bytes: ArrayBuffer; notes: string[] };
  trouble?: string;
}

interface View {
  files: { name: string; role: string; trouble: string }[];
  several: boolean;
  check: Check | null;
  results: Results | null;
  outputs: string[];
}

interface Menu {
  value: string;
  choices: { value: string; label: string }[];
}

/** A drop-down that gives one setting. */
interface Line extends Menu {
  setting: string;
  label: string;
  about: string;
}

interface Question {
  text: string;
  answers: { label: string; settings: Settings }[];
}

interface Sheet {
  title: string;
  columns: Line[];
  rows: { number: number; cells: string[] }[];
}

interface Check {
  verdict: string;
  account: string[];
  questions: Question[];
  unknown: Line[];
  problems: Question[];
  sheets: Sheet[];
  words: Line[];
  others: Line[];
  facts: [string, string][];
}

/** Lengths are per 100. A bar with no length has only its text. */
interface Bar {
  name: string;
  about: string;
  figure: string;
  rest: string;
  length: number | null;
  range: [number, number] | null;
}

interface Results {
  source: string;
  standing: string[];
  sentence: string;
  notes: string[];
  cautions: string[];
  group: Menu;
  month: Menu;
  charts: { title: string; bars: Bar[]; note: string }[];
  district: { sentences: string[]; headings: string[]; rows: string[][]; notes: string[] } | null;
}

/** What the drawing needs from the page. */
interface Page {
  texts: Texts;
  state: State;
  change(changes: Partial<State>): void;
  save(output: string): void;
}

/** What the build puts into the page. */
interface Built {
  texts: Record<string, { texts: Texts; outputs: Output[] }>;
  worker: string;
  demo: string;
}

interface Output {
  name: string;
  label: string;
  about: string;
  blank: boolean;
}
