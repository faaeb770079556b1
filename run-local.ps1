#!/usr/bin/env pwsh
<#
.SYNOPSIS
Runs a sweep on a cluster of separate processes on this machine.

.DESCRIPTION
Starts a seed that only coordinates and several workers, all on loopback, and shows their logs.
Exits with the seed's exit code. Ctrl-C stops them all; running it again resumes.

.EXAMPLE
./run-local.ps1 config/quickstart.toml -Workers 3
#>
[CmdletBinding()]
param(
    # The sweep file.
    [string] $Sweep = (Join-Path $PSScriptRoot 'config/quickstart.toml'),

    [ValidateRange(1, 256)]
    [int] $Workers = 2,

    # Threads for each worker. By default the workers share out the cores.
    [ValidateRange(1, 4096)]
    [int] $Threads = [Math]::Max(1, [Math]::Floor([Environment]::ProcessorCount / $Workers)),

    # The output folder. By default, results/ and the sweep file's name.
    [string] $Out,

    # An installed hmf command, or a built hmf.dll. By default this checkout is built and used.
    [string] $Hmf
)

# Windows comes with PowerShell 5.1, which lacks the process calls below.
if ([version] "$($PSVersionTable.PSVersion.Major).$($PSVersionTable.PSVersion.Minor)" -lt [version] '7.2') {
    [Console]::Error.Write('This script needs PowerShell 7.2 or later. ')
    [Console]::Error.WriteLine("The .NET SDK can bring it: in $PSScriptRoot, run")
    [Console]::Error.WriteLine('    dotnet tool restore')
    [Console]::Error.WriteLine("    dotnet pwsh run-local.ps1 `"$Sweep`" -Workers $Workers")
    exit 2
}

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$nodes = [Collections.Generic.List[object]]::new()

function Start-Node([string] $Name, [string[]] $Arguments) {
    $command = @(if ($Hmf -like '*.dll') { 'dotnet' }) + $Hmf + $Arguments
    $start = [Diagnostics.ProcessStartInfo]::new($command[0])
    $command | Select-Object -Skip 1 | ForEach-Object { $start.ArgumentList.Add($_) }
    $start.WorkingDirectory = $PWD.ProviderPath
    $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    $firstLine = $process.StandardError.ReadLineAsync()
    $node = [pscustomobject]@{ Name = $Name; Process = $process; NextLine = $firstLine; Address = $null }
    $nodes.Add($node)
    $node
}

# Writes to the console directly, because after Ctrl-C PowerShell's own streams are closed.
function Show-Logs {
    foreach ($node in $nodes) {
        while ($node.NextLine.Wait(5) -and $null -ne ($line = $node.NextLine.Result)) {
            [Console]::Error.WriteLine('{0,-9} {1}', $node.Name, $line)
            if ($line -match 'hmf worker --seed (\S+)') { $node.Address = $Matches[1] }
            $node.NextLine = $node.Process.StandardError.ReadLineAsync()
        }
    }
}

function Wait-Until([scriptblock] $Condition, [double] $Seconds = [double]::PositiveInfinity) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    while (-not (& $Condition) -and $clock.Elapsed.TotalSeconds -lt $Seconds) {
        Show-Logs
        [Threading.Thread]::Sleep(100)
    }
    Show-Logs
}

function Get-Running { $nodes.Where({ -not $_.Process.HasExited }) }

# Asks first, so that the seed saves what it has. On Windows, Ctrl-C has reached every process of the console.
function Stop-Nodes {
    Wait-Until { -not (Get-Running) } -Seconds 2
    if (-not $IsWindows) {
        foreach ($node in Get-Running) {
            [Diagnostics.Process]::Start('sh', "-c `"kill $($node.Process.Id) 2>/dev/null`"").WaitForExit()
        }
    }
    Wait-Until { -not (Get-Running) } -Seconds 10
    foreach ($node in Get-Running) {
        $node.Process.Kill($true)
        $node.Process.WaitForExit()
    }
}

if (-not $Hmf) {
    $project = Join-Path $PSScriptRoot 'src/HmfCluster.Cli'
    dotnet build $project --configuration Release --verbosity quiet --disable-build-servers
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
    $Hmf = Join-Path $project 'bin/Release/net10.0/hmf.dll'
}

$exitCode = 130
try {
    $folder = @(if ($Out) { '--out', $Out })
    $seed = Start-Node 'seed' (@('seed', $Sweep, '--threads', 0, '--host', '127.0.0.1', '--port', 0) + $folder)
    Wait-Until { $seed.Address -or $seed.Process.HasExited }
    if ($seed.Address) {
        $command = @('worker', '--seed', $seed.Address, '--threads', $Threads)
        $started = 1..$Workers | ForEach-Object { Start-Node "worker $_" $command }
        $hasNotFailed = { -not $_.Process.HasExited -or $_.Process.ExitCode -eq 0 }
        Wait-Until { $seed.Process.HasExited -or -not @($started).Where($hasNotFailed) }
    }
    if ($seed.Process.WaitForExit(2000)) {
        $exitCode = $seed.Process.ExitCode
    }
    else {
        [Console]::Error.WriteLine('Every worker has failed, so the seed is being stopped.')
        $exitCode = 1
    }
}
catch {
    [Console]::Error.WriteLine($_.Exception.Message)
    $exitCode = 1
}
finally {
    Stop-Nodes
    # After Ctrl-C PowerShell skips the rest and exits with 0. Say otherwise, unless that would close someone's shell.
    $arguments = [Environment]::GetCommandLineArgs()
    if ($arguments -like '*run-local.ps1' -and -not ($arguments -like '-noe*')) {
        [Environment]::Exit($exitCode)
    }
}
exit $exitCode
