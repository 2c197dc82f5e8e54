// Where the reader is in the page. It is kept with the browser's history entry, so that Back and a reload return to it.

export type ListName = "images" | "catalogue";

/** The images that share a value, such as the number of their set. */
export interface Group {
  readonly key: "identical" | "sameContents" | "set" | "path";
  readonly value: string | number;
  readonly title: string;
}

/** Positions in a list's views and columns. */
export interface Arrangement {
  readonly view: number;
  readonly column: number;
  readonly direction: 1 | -1;
}

export interface Place {
  readonly version: 1;
  readonly list: ListName;
  readonly text: string;
  readonly group: Group | null;
  readonly arrangements: Readonly<Record<ListName, Arrangement>>;
  /** How many batches of rows are drawn. */
  readonly pages: number;
  readonly scroll: { readonly page: number; readonly top: number; readonly left: number };
  /** The row whose link was followed. */
  readonly followed: number | null;
}

const AT_FIRST: Arrangement = { view: 0, column: 0, direction: 1 };

const START: Place = {
  version: 1,
  list: "images",
  text: "",
  group: null,
  arrangements: { images: AT_FIRST, catalogue: AT_FIRST },
  pages: 1,
  scroll: { page: 0, top: 0, left: 0 },
  followed: null,
};

export function storedPlace(): Place {
  const stored = history.state as Place | null;
  return stored?.version === START.version ? stored : START;
}

export function storePlace(place: Place): void {
  try {
    history.replaceState(place, "");
  } catch (error) {
    // Browsers refuse a page that does this very often. The next change stores all of it again.
    if (!(error instanceof DOMException)) throw error;
  }
}
