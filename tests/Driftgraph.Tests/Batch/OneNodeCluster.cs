using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Batch;

internal sealed class SlurmFactAttribute : FactAttribute
{
    public SlurmFactAttribute() => Skip = Installed.Lacking("munged", "slurmctld", "slurmd", "sbatch");
}

/// <summary>A real Slurm on loopback, with its own key, ports and files. Arrays hold at most two tasks.</summary>
internal sealed class OneNodeCluster : IDisposable
{
    private readonly Scratch home = new();
    private readonly List<Process> daemons = [];

    private string Configuration => home["slurm.conf"];

    public void Start()
    {
        File.WriteAllBytes(home["munge.key"], RandomNumberGenerator.GetBytes(128));
        StartDaemon(
            "munged",
            "--foreground",
            "--force",
            $"--key-file={home["munge.key"]}",
            $"--socket={home["munge.socket"]}",
            $"--pid-file={home["munged.pid"]}",
            $"--seed-file={home["munged.seed"]}"
        );
        Study.WaitUntil(() => File.Exists(home["munge.socket"]) || AnyDied(), Logs);

        var (controllerPort, nodePort) = FreePorts();
        home.Write(
            "slurm.conf",
            $"""
            ClusterName=test
            SlurmctldHost={Environment.MachineName}(127.0.0.1)
            SlurmctldPort={controllerPort}
            SlurmdPort={nodePort}
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            AuthInfo=socket={home["munge.socket"]}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SlurmdParameters=config_overrides
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU_Memory
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            MaxArraySize=2
            StateSaveLocation={home.Folder}
            SlurmdSpoolDir={home["spool"]}
            SlurmctldPidFile={home["slurmctld.pid"]}
            SlurmdPidFile={home["slurmd.pid"]}
            NodeName=node NodeHostname={Environment.MachineName} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
            PartitionName=usual Nodes=node Default=YES
            PartitionName=asked Nodes=node

            """
        );
        StartDaemon("slurmctld", "-D");
        StartDaemon("slurmd", "-D", "-N", "node");
        Study.WaitUntil(() => AnyDied() || Run(["sinfo", "--noheader", "--format=%T"]).Output.Trim() == "idle", Logs);
        Assert.False(AnyDied(), Logs());
    }

    public ToolResult Run(string[] command, string folder = "") => Study.Start(command, Configuration, folder).Finish();

    public void WaitForAllJobs() => Study.WaitUntil(() => Run(["squeue", "--noheader"]) is { Status: 0, Output: "" }, Logs);

    public void Dispose()
    {
        foreach (var daemon in daemons)
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        home.Dispose();
    }

    private static (int, int) FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0),
            second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }

    private bool AnyDied() => daemons.Exists(daemon => daemon.HasExited);

    private string Logs() => string.Concat(Directory.GetFiles(home.Folder, "*.log").Select(File.ReadAllText));

    private void StartDaemon(string name, params string[] arguments) =>
        daemons.Add(
            Study.Start(
                ["sh", "-c", "exec \"$@\" >\"$0\" 2>&1", home[$"{name}.log"], Installed.Find(name) ?? name, .. arguments],
                Configuration
            )
        );
}
