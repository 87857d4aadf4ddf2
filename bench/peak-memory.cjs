// Loaded with --require, it ends a process's output with the most memory that it held, in kibibytes.
process.on("exit", () => require("node:fs").writeSync(1, `\n${process.resourceUsage().maxRSS}`));
