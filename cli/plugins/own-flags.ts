/**
 * The flags that the commands declare for themselves, whose names a plugin's options cannot have. They are listed
 * because no command can be loaded before the plugins are; a test keeps the list whole.
 */
export const OWN_FLAGS: readonly string[] = `
  acceptLoss again all as blocking charset container count dateOrder decimal declaration deleted delimiter dryRun dynamic encoding
  file force format from fromKey geometry help hex index jobs json keepNumbers key language layout log member name
  noUnwrap numbered offset organisation output plugin salvage scan spans static structures system tapeFile text timeout to toKey
  where wordOrder`
  .trim()
  .split(/\s+/);
