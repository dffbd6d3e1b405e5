using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests;

/// <summary>Public types share one namespace, so a type's folder comes from the sources and what it uses from its compiled code.</summary>
public partial class ArchitectureTests
{
    private const string Root = ".";
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>The library's folders, lowest first. Each may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Basics",
        "Numerics",
        "Data",
        "Readings",
        "Features",
        "Models",
        "Options",
        "Filtering",
        "Particles",
        "Paths",
        "Scoring",
        "Completion",
        "Saem",
        "Discovery",
        "Fitted",
        "Forecasting",
        "Explaining",
        "Baselines",
        "Backtests",
        "Simulation",
        Root,
    ];

    private static readonly string Library = Path.Combine(Tool.Root, "src", "Driftgraph");

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value, code => code.OperandType);

    private static readonly Dictionary<string, string> Folders = Directory
        .EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories)
        .SelectMany(DeclaredIn)
        .Distinct()
        .ToDictionary();

    private static readonly (Type User, Type Used)[] Uses =
    [
        .. typeof(Causal)
            .Assembly.GetTypes()
            .SelectMany(type => Mentions(type).SelectMany(Parts), (user, used) => (User: Outermost(user), Used: Outermost(used)))
            .Where(use => FolderOf(use.User) is not null && FolderOf(use.Used) is not null)
            .Distinct(),
    ];

    [Fact]
    public void Every_type_is_in_a_layer()
    {
        var types = typeof(Causal).Assembly.GetTypes().Where(type => type.Namespace?.Split('.')[0] == "Driftgraph");

        Assert.All(types.Select(Outermost), type => Assert.Contains(FolderOf(type), Layers));
    }

    [Fact]
    public void A_use_inside_a_method_is_seen() =>
        Assert.Contains((typeof(Causal), typeof(Driftgraph.Discovery.Estimation)), Uses);

    [Fact]
    public void Folders_use_only_those_below_them() =>
        AssertNone((user, used) => Array.IndexOf(Layers, used) > Array.IndexOf(Layers, user));

    [Fact]
    public void What_follows_a_fit_knows_nothing_of_how_the_graph_was_found() =>
        AssertNone((user, used) => user is "Baselines" or "Fitted" or "Forecasting" or "Explaining" && used == "Discovery");

    private static void AssertNone(Func<string, string, bool> forbidden)
    {
        string[] breaches =
        [
            .. Uses.Where(use => forbidden(FolderOf(use.User), FolderOf(use.Used)))
                .Select(use => $"{FolderOf(use.User)}/{use.User.Name} uses {FolderOf(use.Used)}/{use.Used.Name}"),
        ];
        Assert.True(breaches.Length == 0, string.Join('\n', breaches));
    }

    private static IEnumerable<(string Type, string Folder)> DeclaredIn(string file)
    {
        string source = File.ReadAllText(file),
            space = Namespace().Match(source).Groups[1].Value,
            folder = Path.GetRelativePath(Library, Path.GetDirectoryName(file)).Split(Path.DirectorySeparatorChar)[0];
        return Declaration().Matches(source).Select(match => ($"{space}.{match.Groups[1].Value}", folder));
    }

    private static string FolderOf(Type type) => Folders.GetValueOrDefault($"{type.Namespace}.{type.Name.Split('`')[0]}");

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<Type> Parts(Type type) =>
        type is null || type.IsGenericParameter ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : [type, .. type.GenericTypeArguments.SelectMany(Parts)];

    private static IEnumerable<Type> Mentions(Type type) =>
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetMembers(Declared).SelectMany(member => Referenced(member).Prepend(member)).SelectMany(Signature),
        ];

    private static IEnumerable<Type> Signature(MemberInfo member) =>
        member switch
        {
            Type type => [type],
            FieldInfo field => [field.DeclaringType, field.FieldType],
            MethodBase method =>
            [
                method.DeclaringType,
                (method as MethodInfo)?.ReturnType,
                .. method.IsGenericMethod ? method.GetGenericArguments() : [],
                .. method.GetParameters().Select(parameter => parameter.ParameterType),
            ],
            _ => [],
        };

    /// <summary>The types and members that a method's instructions name.</summary>
    private static IEnumerable<MemberInfo> Referenced(MemberInfo member)
    {
        byte[] code = (member as MethodBase)?.GetMethodBody()?.GetILAsByteArray() ?? [];
        int at = 0;
        while (at < code.Length)
        {
            var operand = Operands[code[at++] is var first && first == 0xFE ? (short)((first << 8) | code[at++]) : first];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return member.Module.ResolveMember(
                    BitConverter.ToInt32(code, at),
                    member.DeclaringType.GetGenericArguments(),
                    (member as MethodInfo)?.GetGenericArguments()
                );
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|struct|record|enum|interface|delegate \S+) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
