using System.CommandLine;

var root = new RootCommand("Speed and accuracy benchmarks. docs/benchmarks.md holds their results.");

return root.Parse(args).Invoke();
