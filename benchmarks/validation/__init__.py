"""Every published figure beside ours: python -m benchmarks.validation"""
