using HmfCluster.Storage.DataFiles;

namespace HmfCluster.Actors.Ssh;

/// <summary>What a seed has sh do on a host. No text of the user's is in them.</summary>
internal static class HostScripts
{
    /// <summary>
    /// Names the file that a worker touches while it runs, so that its build is not taken for an old one.
    /// </summary>
    public const string InUseVariable = "HMF_BUILD_IN_USE";

    public const string Ready = "ready";
    public const string Missing = "missing";
    public const string Foreign = "foreign";
    public const string Send = "send";
    public const string Stored = "stored";

    /// <summary>
    /// Becomes a worker, which says that it is ready. Or says that the build is missing, or cannot run there.
    /// </summary>
    public static string Start(Build build, int? slots)
    {
        var arguments = FormattableString.Invariant($"worker --tunnel{(slots is null ? "" : $" --threads {slots}")}");
        var program = string.Join(' ', build.Command.Select(path => $"\"$build/{path}\""));
        return $$"""
            {{Opening(build)}}
            platform=$(uname -sm)
            if ldd --version 2>&1 | grep -q musl; then platform="$platform musl"; fi
            if [ "$platform" = "{{Build.Platform}}" ]; then
                [ -d "$build" ] || { say {{Missing}}; exit; }
                export {{InUseVariable}}="$build/used"
                exec {{program}} {{arguments}}
            fi
            for hmf in hmf "$HOME/.dotnet/tools/hmf" "$HOME/.local/bin/hmf"; do
                case $("$hmf" --version 2>/dev/null </dev/null) in
                {{Product.Release}} | {{Product.Release}}+*) exec "$hmf" {{arguments}} ;;
                esac
            done
            say {{Foreign}} "$platform"
            """;
    }

    /// <summary>
    /// Takes the build from its input, unless a host that shares its cache has done so. The folder appears in one step,
    /// and whole. Builds that no worker has used for a month are removed.
    /// </summary>
    public static string Install(Build build) =>
        $$"""
            {{Opening(build)}}
            [ -d "$build" ] && { say {{Stored}}; exit; }
            mkdir -p "$cache" && part=$(mktemp -d "$cache/part.XXXXXX") || exit
            trap 'rm -rf "$part"' EXIT
            trap 'exit 1' HUP TERM PIPE
            for used in $(cd "$cache" && find build-*/used -mtime +30 2>/dev/null); do
                rm -rf "$cache/${used%/used}"
            done
            say {{Send}}
            tar -xzf - -C "$part" && : >"$part/{{build.Id}}/used" || exit
            mv "$part/{{build.Id}}" "$cache/" 2>/dev/null
            [ -d "$build" ] && say {{Stored}}
            """;

    private static string Opening(Build build) =>
        $$"""
            say() { printf '\n{{SshProcess.Mark}} %s\n' "$*"; }
            cache=${XDG_CACHE_HOME:-$HOME/.cache}/hmf
            build=$cache/{{build.Id}}
            """;
}
