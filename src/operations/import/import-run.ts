import type { Writer } from '../../store/write/writer.js';
import type { ImportFile } from './parsing/import-file.js';
import type { Lookups } from './parsing/lookups.js';
import type { ImportReport } from './report/report.js';
import type { ImportRequest } from './request.js';

/** What the steps of one import share. A run lasts for one transaction. */
export interface ImportRun {
  request: ImportRequest;
  writer: Writer;
  file: ImportFile;
  lookups: Lookups;
  report: ImportReport;
}
