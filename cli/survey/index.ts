/** `platter/survey`: a whole collection at once. It needs Node, for its folders and threads. */
export type { CatalogueRow, Survey, SurveyRow } from "../../viewer/survey/model.ts";
export { grepPaths, type ImageMatch, type Omission, type PathsRequest } from "./grep-paths.ts";
export { surveyFolder, type SurveyRequest, type SurveyResult } from "./survey-folder.ts";
