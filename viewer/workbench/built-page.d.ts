// The build writes this module, from the sources in `page/workbench/`. It is large, so it stands apart from the other pages.

export const text: string;
