import type { BuiltIn } from "../../workbench/built-in.ts";
import type { GivenImage, Subject } from "../../workbench/jobs/images.ts";
import type { Opened } from "../../workbench/jobs/open.ts";
import type { Remarks } from "../../workbench/jobs/outcome.ts";
import { el } from "../kit/dom.ts";
import type { Bench, Screen } from "./bench.ts";
import type { Desk } from "./parts/desk.ts";
import { offeredAfter, tryToOpen, type OfferedImage } from "./parts/opening.ts";
import { gravest } from "./parts/remarks.ts";
import { currentRoute, IMAGE_ROUTES, isImageRoute, type ImageRoute, type Route, type ToolRoute } from "./routes.ts";
import { convertScreen } from "./screens/convert.ts";
import { choiceScreen, exploreScreen, refusalScreen } from "./screens/explore.ts";
import { FieldsScreen, LAYOUT_NAME } from "./screens/fields/fields.ts";
import { imageList } from "./screens/image-list.ts";
import { listingScreen } from "./screens/listing.ts";
import { MergeScreen } from "./screens/merge.ts";
import { repairScreen } from "./screens/repair.ts";
import { ribScreen } from "./screens/rib.ts";
import { saveScreen } from "./screens/save.ts";
import { startScreen } from "./screens/start.ts";
import { Session, type Layouts } from "./session.ts";
import { TopBar } from "./top-bar.ts";

const IMAGE_SCREENS: Record<Exclude<ImageRoute, "explore">, (bench: Bench, session: Session) => Screen> = {
  fields: (bench, session) => new FieldsScreen(bench, session),
  save: saveScreen,
  repair: repairScreen,
  convert: convertScreen,
};

const OTHER_SCREENS: Record<ToolRoute | "start", (bench: Bench) => Screen> = {
  start: startScreen,
  merge: (bench) => new MergeScreen(bench),
  rib: ribScreen,
  listing: listingScreen,
};

const NOT_KEPT = "No image is open. The browser keeps none, so after a reload you need to open yours again.";
const UNSAVED = "A layout has changes that are not saved. Open another image, and lose them?";

/** What goes with some images, however they are read. */
interface Belongings {
  readonly layouts: Layouts;
  /** The character set that the user had named when the layouts were last fitted. */
  readonly charset?: string;
  /** All that was given, if there is a choice. */
  readonly offered: readonly OfferedImage[];
}

/** Holds what is open, and shows the screen that the page's address names. A screen is made when it is first shown. */
export class Workbench implements Bench {
  readonly topBar = new TopBar((files) => this.#openFiles(files));
  readonly element = el("main", { tabindex: -1 });
  readonly #notKept = el("p", { class: "notice note", role: "status", hidden: true }, NOT_KEPT);
  readonly #screens = new Map<Route, Screen>();
  #session: Session | undefined;
  #belongings: Belongings = { layouts: new Map(), offered: [] };
  #opening = new AbortController();

  constructor(
    readonly builtIn: BuiltIn,
    readonly desk: Desk,
    private readonly layoutModules: readonly object[],
  ) {
    this.element.append(this.#notKept);
  }

  get hasUnsavedWork(): boolean {
    return [...this.#belongings.layouts.values()].some(({ isUnsaved }) => isUnsaved);
  }

  /** Shows the screen that the address names. */
  show(): void {
    const wanted = currentRoute();
    const screen = this.#screen(wanted) ?? this.#screen("explore") ?? this.#screen("start");
    for (const other of this.#screens.values()) other.element.hidden = other !== screen;
    this.#notKept.hidden = !isImageRoute(wanted) || this.#screens.has("explore");
    const usable = this.#session ? Object.keys(IMAGE_ROUTES) : [...this.#screens.keys()];
    this.topBar.show(wanted, usable, this.#session?.report.title);
    const title = isImageRoute(wanted) ? this.#session?.report.title : undefined;
    document.title = `${title === undefined ? "" : `${title} · `}Platter workbench`;
    screen?.shown?.();
    if (document.activeElement?.closest("[hidden]")) this.element.focus({ preventScroll: true });
  }

  /** A screen may want dropped files for itself, and an open image takes a layout. All else is opened. */
  drop(files: readonly File[]): void {
    if (this.#session !== undefined && files.length === 1 && LAYOUT_NAME.test(files[0].name)) this.#go("fields");
    if (this.#screens.get(currentRoute())?.takeDropped?.(files) !== true) this.#openFiles(files);
  }

  open(images: readonly GivenImage[], offered: readonly OfferedImage[] = []): void {
    if (this.hasUnsavedWork && !confirm(UNSAVED)) return;
    void this.#load({ images, reading: { options: {} } }, { layouts: new Map(), offered }, "explore");
  }

  openCopies(files: readonly File[], remarks: Remarks): void {
    this.#openFiles(files);
    if (gravest(remarks) !== undefined) this.desk.tell("This copy is not saved, and has warnings", remarks);
  }

  reread(subject: Subject): Promise<void> {
    return this.#load(subject, this.#belongings, currentRoute());
  }

  findPlainRecords(): void {
    this.#go("fields");
    (this.#screens.get("fields") as FieldsScreen).findPlainRecords();
  }

  merge(images: readonly GivenImage[]): void {
    this.#go("merge");
    (this.#screens.get("merge") as MergeScreen).setReads(images);
  }

  #openFiles(files: readonly File[]): void {
    this.open(files.map((file) => ({ file })));
  }

  #go(route: Route): void {
    if (route !== currentRoute()) history.pushState(null, "", `#${route}`);
    this.show();
  }

  #add(route: Route, screen: Screen): Screen {
    this.#screens.set(route, screen);
    this.element.append(screen.element);
    return screen;
  }

  /** Undefined for a screen that needs an image, if none is open. */
  #screen(route: Route): Screen | undefined {
    const known = this.#screens.get(route);
    if (known !== undefined || route === "explore") return known;
    if (!isImageRoute(route)) return this.#add(route, OTHER_SCREENS[route](this));
    return this.#session && this.#add(route, IMAGE_SCREENS[route](this, this.#session));
  }

  #close(): void {
    this.#session?.view.dispose();
    this.#session = undefined;
    for (const [route, { element }] of this.#screens) {
      if (!isImageRoute(route)) continue;
      element.remove();
      this.#screens.delete(route);
    }
  }

  /** What is open stays so until the work is done, and so a cancel loses nothing. */
  async #load(subject: Subject, belongings: Belongings, route: Route): Promise<void> {
    this.#opening.abort();
    const control = (this.#opening = new AbortController());
    const opening = await tryToOpen(this.desk, subject, control);
    if (opening.kind === "cancelled") {
      if (control === this.#opening) this.desk.tell("Opening was cancelled");
      return;
    }
    const offered = offeredAfter(opening, subject, belongings.offered);
    const list = offered.length === 0 ? undefined : imageList(this, offered, (images) => this.open(images, offered));
    const chosenFile = belongings === this.#belongings ? this.#session?.view.file?.name : undefined;
    this.#close();
    this.#belongings = { ...belongings, offered };
    if (opening.kind === "failed") this.#add("explore", refusalScreen(this, subject, opening, list));
    else if (opening.kind === "choice") this.#add("explore", choiceScreen(list));
    else this.#add("explore", exploreScreen(this, this.#begin(subject, opening.result), list));
    this.desk.clearQuiet();
    if (chosenFile !== undefined) this.#session?.view.chooseFile(chosenFile);
    this.#go(opening.kind === "done" ? route : "explore");
    this.element.focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  #begin(subject: Subject, opened: Opened): Session {
    const [{ desk, layoutModules }, { layouts, charset }] = [this, this.#belongings];
    this.#session = new Session({ subject, opened, layouts, layoutModules, desk });
    this.#session.refitLayouts(charset !== subject.reading.options.charset);
    this.#belongings = { ...this.#belongings, charset: subject.reading.options.charset };
    return this.#session;
  }
}
