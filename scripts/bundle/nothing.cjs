// Stands for node:child_process, which is slow to load. Commander wants it only for subcommands in other programs.
module.exports = {};
