// The build writes this module, from the sources in `page/`.

/** Each script and style sheet by its file name, with the hash by which a page's policy allows it. */
export const assets: Readonly<Record<string, { readonly text: string; readonly hash: string }>>;

export const version: string;
