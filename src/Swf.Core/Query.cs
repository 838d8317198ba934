namespace Swf.Core;

/// <summary>
/// Query syntax over <see cref="Either{L, R}"/>, as F# has <c>result { }</c>: a query starts from <c>.Query()</c>, goes on from results
/// and checks until one fails, and converts back. LanguageExt's own operators go through recursive generics that do not survive
/// compiling to native code, so they are banned.
/// </summary>
internal readonly struct Query<T>(T value, SwfError? fault)
{
    public Either<SwfError, T> Result => fault is null ? value : fault;

    public static implicit operator Either<SwfError, T>(Query<T> query) => query.Result;

    public Query<TResult> Select<TResult>(Func<T, TResult> project) => new(fault is null ? project(value) : default!, fault);

    public Query<TResult> SelectMany<TNext, TResult>(Func<T, Either<SwfError, TNext>> next, Func<T, TNext, TResult> project) =>
        fault is not null ? new(default!, fault)
        : next(value) is var result && result.IsRight ? new(project(value, (TNext)result), null)
        : new(default!, (SwfError)result);

    public Query<TResult> SelectMany<TResult>(Func<T, Checked> check, Func<T, Unit, TResult> project) =>
        fault is not null ? new(default!, fault)
        : check(value).ToError() is { } failed ? new(default!, failed)
        : new(project(value, default), null);
}

/// <summary>Where a <see cref="Query{T}"/> starts.</summary>
internal static class Queries
{
    public static Query<T> Query<T>(this Either<SwfError, T> result) =>
        result.IsRight ? new((T)result, null) : new(default!, (SwfError)result);

    public static Query<Unit> Query(this Checked check) => check.AsResult().Query();
}
