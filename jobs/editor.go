package jobs

import "acton/jobs/internal/workspace"

// Workspace is the texts that an editor has open. It checks them, and finds what their names refer to.
type Workspace = workspace.Workspace
