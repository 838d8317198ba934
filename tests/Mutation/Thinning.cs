using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Swf.Tests.Mutation;

/// <summary>Stryker compiles all its mutants into one assembly, whose kernels are then slow. This takes out all but a few.</summary>
internal static class Thinning
{
    public static void Keep(HashSet<int> ids, string from, string to)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using var module = ModuleDefinition.ReadModule(from, new() { AssemblyResolver = resolver });

        // Stryker asks the JIT not to optimise.
        var attributes = module.Assembly.CustomAttributes;
        attributes.Remove(attributes.FirstOrDefault(attribute => attribute.AttributeType.Name == "DebuggableAttribute"));
        var isActive = module.ImportReference(typeof(Switch).GetMethod(nameof(Switch.IsActive)));
        foreach (var body in module.GetTypes().SelectMany(type => type.Methods).Where(m => m.HasBody).Select(m => m.Body))
        {
            body.SimplifyMacros();
            foreach (var call in body.Instructions.Where(i => i.Operand is MethodReference { Name: "IsActive" }))
            {
                if (ids.Contains((int)call.Previous.Operand))
                    call.Operand = isActive;
                else
                    TurnOff(call);
            }
            if (!body.HasExceptionHandlers)
                DropDeadCode(body);
            body.OptimizeMacros();
        }
        module.Write(to);
    }

    // The call becomes the constant false, and a branch on it is decided.
    private static void TurnOff(Instruction call)
    {
        var (id, branch) = (call.Previous, call.Next);
        (call.OpCode, call.Operand, id.Operand) = (OpCodes.Nop, null, 0);
        if (branch.OpCode != OpCodes.Brtrue && branch.OpCode != OpCodes.Brfalse)
            return;
        (id.OpCode, id.Operand) = (OpCodes.Nop, null);
        (branch.OpCode, branch.Operand) = branch.OpCode == OpCodes.Brtrue ? (OpCodes.Nop, null) : (OpCodes.Br, branch.Operand);
    }

    // The JIT inlines by the size of the code, dead or not.
    private static void DropDeadCode(MethodBody body)
    {
        var (live, pending) = (new HashSet<Instruction>(), new Stack<Instruction>([body.Instructions[0]]));
        while (pending.TryPop(out var at))
        {
            if (!live.Add(at))
                continue;
            foreach (var target in at.Operand is Instruction one ? [one] : at.Operand as Instruction[] ?? [])
                pending.Push(target);
            if (at.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw))
                pending.Push(at.Next);
        }
        foreach (var dead in body.Instructions.Except(live).ToList())
            body.Instructions.Remove(dead);
    }
}
