import { Writer } from '../../store/write/writer.js';
import { ImportFile } from './file.js';
import { Lookups } from './lookups.js';
import { ImportReport } from './report.js';
import type { ImportRequest } from './request.js';

/** One run of an import, in one transaction. */
export interface ImportRun {
  request: ImportRequest;
  writer: Writer;
  file: ImportFile;
  lookups: Lookups;
  report: ImportReport;
}
